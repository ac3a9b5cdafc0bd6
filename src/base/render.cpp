#include "base/render.h"

#include <algorithm>
#include <span>
#include <tuple>

#include "base/utf8.h"

namespace rk {
namespace {

/// A longer line is cut to this many bytes, around its marks.
constexpr size_t window_bytes = 200;
constexpr size_t lead_in_bytes = 60;
constexpr size_t tab_columns = 4;
/// The most functions in a cycle of calls that is folded.
constexpr size_t longest_cycle = 4;

constexpr std::string_view bold = "1", red = "1;31", yellow = "1;33", blue = "1;34", cyan = "1;36";

/// Whether a terminal would act on the character, or reorder the line because of it.
bool is_unprintable(char32_t code) {
    return code < ' ' || (code >= 0x7F && code < 0xA0) || (code >= 0x2028 && code <= 0x202E) ||
           (code >= 0x2066 && code <= 0x2069);
}

std::string printable(std::string_view text) {
    constexpr char32_t control_pictures = 0x2400;
    std::string shown;
    while (!text.empty()) {
        const utf8::Character next = utf8::decode(text);
        if (next.code == '\t')
            shown.append(tab_columns, ' ');
        else if (is_unprintable(next.code))
            utf8::append(shown, next.code < ' ' ? control_pictures + next.code : utf8::replacement);
        else
            utf8::append(shown, next.code);
        text.remove_prefix(next.length);
    }
    return shown;
}

size_t character_start(std::string_view line, size_t at) {
    if (at >= line.size()) return line.size();
    while (at > 0 && utf8::is_continuation(line[at])) --at;
    return at;
}

std::string to_text(const Place& place) {
    std::string text = printable(place.file);
    if (place.line != 0) text += fmt::format(":{}", place.line);
    if (place.line != 0 && place.column != 0) text += fmt::format(":{}", place.column);
    return text;
}

Place place_at(Span span, const Sources& sources) {
    const Location at = sources.locate(span.begin);
    return {at.file->name, at.line, at.column};
}

/// A marked part of a line: in bytes at first, and in columns once it is laid out.
struct Mark {
    size_t begin;
    size_t end;
    bool is_primary;
    std::string_view text;
};

/// The part of one line that is shown, with its marks.
struct Snippet {
    Place place;
    std::string_view line;
    size_t from = 0;
    size_t to = 0;
    std::vector<Mark> marks;
};

Snippet snippet_around(Place place, std::string_view line, size_t at) {
    const bool is_cut_before = line.size() > window_bytes && at > 2 * lead_in_bytes;
    const size_t from = is_cut_before ? character_start(line, at - lead_in_bytes) : 0;
    return {std::move(place), line, from, character_start(line, from + window_bytes)};
}

Snippet snippet_of(const DataPlace& data) {
    const std::string_view line = data.line_text;
    size_t at = 0;
    for (uint32_t column = 1; column < data.column && at < line.size(); ++column)
        at += utf8::decode(line.substr(at)).length;
    Snippet snippet = snippet_around({data.file, data.line, data.column}, line, at);
    if (data.column != 0) snippet.marks.push_back({at, at, true, {}});
    return snippet;
}

class Renderer {
public:
    Renderer(const Diagnostic& diagnostic, const Sources& sources, bool in_colour)
        : diagnostic_(diagnostic),
          sources_(sources),
          in_colour_(in_colour),
          accent_(diagnostic.severity == Severity::Error ? red : yellow) {}

    std::string render() {
        const Place place = place_of(diagnostic_, sources_);
        if (!place.file.empty()) out_ += paint(bold, to_text(place) + ":") + " ";
        out_ += paint(accent_, diagnostic_.severity == Severity::Error ? "error:" : "warning:");
        out_ += " " + paint(bold, printable(diagnostic_.message)) + "\n";

        collect_snippets();
        std::string_view file = place.file;
        for (const Snippet& snippet : snippets_) {
            if (snippet.place.file != file)
                out_ += margin_ + paint(blue, "--> ") + to_text(snippet.place) + "\n";
            file = snippet.place.file;
            if (!snippet.line.empty() || !snippet.marks.empty()) write_snippet(snippet);
        }
        write_hint();
        write_stack();
        return std::move(out_);
    }

private:
    std::string paint(std::string_view colour, std::string_view text) const {
        return in_colour_ ? fmt::format("\x1b[{}m{}\x1b[0m", colour, text) : std::string(text);
    }
    std::string_view colour_of(const Mark& mark) const { return mark.is_primary ? accent_ : blue; }

    void collect_snippets() {
        if (diagnostic_.span) add_mark(diagnostic_.span, {});
        for (const Label& label : diagnostic_.labels) add_mark(label.span, label.text);
        if (!snippets_.empty()) {
            const std::string first_file = snippets_[0].place.file;
            const auto order = [&](const Snippet& snippet) {
                const Place& at = snippet.place;
                return std::tuple(at.file != first_file, std::string_view(at.file), at.line, snippet.from);
            };
            std::sort(snippets_.begin(), snippets_.end(),
                      [&](const Snippet& a, const Snippet& b) { return order(a) < order(b); });
        }
        if (diagnostic_.data) snippets_.push_back(snippet_of(*diagnostic_.data));
        for (const Snippet& snippet : snippets_)
            margin_.resize(std::max(margin_.size(), fmt::format(" {}", snippet.place.line).size()), ' ');
    }

    /// A span of several lines is marked on its first.
    void add_mark(Span span, std::string_view text) {
        const Location at = sources_.locate(span.begin);
        const std::string_view line = at.line_text;
        const size_t begin = span.begin - at.file->base - (line.data() - at.file->text.data());
        const size_t length = span.end > span.begin ? span.end - span.begin : 0;
        auto home = std::find_if(snippets_.begin(), snippets_.end(), [&](const Snippet& snippet) {
            return snippet.line.data() == line.data() && begin >= snippet.from && begin <= snippet.to;
        });
        if (home == snippets_.end())
            home = snippets_.insert(home, snippet_around({at.file->name, at.line, at.column}, line, begin));
        home->marks.push_back({begin, std::min(begin + length, home->to), span == diagnostic_.span, text});
    }

    void write_snippet(const Snippet& snippet) {
        const auto shown_until = [&](size_t end) {
            return (snippet.from > 0 ? "..." : "") +
                   printable(snippet.line.substr(snippet.from, end - snippet.from));
        };
        out_ += paint(blue, fmt::format("{:>{}} |", snippet.place.line, margin_.size())) + " ";
        out_ += shown_until(snippet.to) + (snippet.to < snippet.line.size() ? "...\n" : "\n");

        std::vector<Mark> marks = snippet.marks;
        for (Mark& mark : marks) {
            mark.begin = utf8::display_width(shown_until(mark.begin));
            mark.end = std::max(utf8::display_width(shown_until(mark.end)), mark.begin + 1);
        }
        if (!marks.empty()) write_marks(std::move(marks));
    }

    /// The last label follows the underline if it can. The others hang below, from right to left.
    void write_marks(std::vector<Mark> marks) {
        const std::string underline = underline_of(marks);
        start_row();
        for (size_t from = 0; from < underline.size();) {
            const size_t to = std::min(underline.find_first_not_of(underline[from], from), underline.size());
            out_ += paint(underline[from] == '^' ? accent_ : blue, underline.substr(from, to - from));
            from = to;
        }
        std::erase_if(marks, [](const Mark& mark) { return mark.text.empty(); });
        std::stable_sort(marks.begin(), marks.end(),
                         [](const Mark& a, const Mark& b) { return a.begin < b.begin; });
        if (!marks.empty() && marks.back().end == underline.size()) {
            out_ += " " + paint(colour_of(marks.back()), printable(marks.back().text));
            marks.pop_back();
        }
        out_ += "\n";
        for (; !marks.empty(); marks.pop_back()) {
            start_row();
            size_t column = 0;
            for (const Mark& mark : marks) {
                const bool is_last = &mark == &marks.back();
                if (mark.begin < column || (!is_last && mark.begin == marks.back().begin)) continue;
                out_.append(mark.begin - column, ' ');
                out_ += paint(colour_of(mark), is_last ? printable(mark.text) : "|");
                column = mark.begin + 1;
            }
            out_ += "\n";
        }
    }

    /// A narrower mark is drawn over a wider one.
    static std::string underline_of(std::vector<Mark> marks) {
        std::stable_sort(marks.begin(), marks.end(),
                         [](const Mark& a, const Mark& b) { return a.end - a.begin > b.end - b.begin; });
        std::string row;
        for (const Mark& mark : marks) {
            row.resize(std::max(row.size(), mark.end), ' ');
            row.replace(mark.begin, mark.end - mark.begin, mark.end - mark.begin,
                        mark.is_primary ? '^' : '-');
        }
        return row;
    }

    void start_row() { out_ += margin_ + paint(blue, " |") + " "; }
    void start_note(std::string_view title) { out_ += margin_ + paint(blue, " = ") + paint(cyan, title); }

    void write_hint() {
        std::string_view rest = diagnostic_.hint;
        for (bool is_first = true; !rest.empty(); is_first = false) {
            const std::string_view line = rest.substr(0, rest.find('\n'));
            if (is_first)
                start_note("hint:");
            else
                out_ += margin_ + "        ";
            out_ += " " + printable(line) + "\n";
            rest.remove_prefix(std::min(line.size() + 1, rest.size()));
        }
    }

    void write_stack() {
        const std::span<const StackFrame> frames = diagnostic_.stack;
        if (frames.size() < 2) return;
        start_note("call stack, innermost first:");
        out_ += "\n";
        const size_t gap = diagnostic_.frames_left_out == 0 ? frames.size() : frames.size() / 2;
        write_frames(frames.first(gap));
        if (diagnostic_.frames_left_out != 0)
            write_stack_row(fmt::format("... {} more calls", diagnostic_.frames_left_out));
        write_frames(frames.subspan(gap));
    }

    void write_frames(std::span<const StackFrame> frames) {
        while (!frames.empty()) {
            size_t cycle = 1;
            while (cycle <= longest_cycle && rounds_of(frames, cycle) < 3) ++cycle;
            const size_t rounds = cycle <= longest_cycle ? rounds_of(frames, cycle) : 1;
            if (rounds == 1) cycle = 1;
            for (const StackFrame& frame : frames.first(cycle)) {
                std::string row = paint(bold, printable(frame.function));
                if (frame.span) row += " at " + to_text(place_at(frame.span, sources_));
                if (rounds > 1 && cycle == 1) row += fmt::format(" ({} times)", rounds);
                write_stack_row(row);
            }
            if (cycle > 1) write_stack_row(fmt::format("(these {} calls, {} times)", cycle, rounds));
            frames = frames.subspan(cycle * rounds);
        }
    }

    /// How many times in a row the first `cycle` frames occur.
    static size_t rounds_of(std::span<const StackFrame> frames, size_t cycle) {
        size_t end = cycle;
        while (end < frames.size() && frames[end].span == frames[end - cycle].span &&
               frames[end].function == frames[end - cycle].function)
            ++end;
        return end / cycle;
    }

    void write_stack_row(std::string_view row) { out_ += fmt::format("{}     {}\n", margin_, row); }

    const Diagnostic& diagnostic_;
    const Sources& sources_;
    const bool in_colour_;
    const std::string_view accent_;
    std::vector<Snippet> snippets_;
    std::string margin_ = " ";  ///< as wide as the line numbers
    std::string out_;
};

}  // namespace

Place place_of(const Diagnostic& diagnostic, const Sources& sources) {
    if (diagnostic.span) return place_at(diagnostic.span, sources);
    if (diagnostic.data) return {diagnostic.data->file, diagnostic.data->line, diagnostic.data->column};
    return {};
}

std::string render(const Diagnostic& diagnostic, const Sources& sources, bool in_colour) {
    return Renderer(diagnostic, sources, in_colour).render();
}

}  // namespace rk
