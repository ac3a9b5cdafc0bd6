#include "programs/directives.h"

#include <algorithm>
#include <sstream>

#include "support/files.h"

namespace rk::test {
namespace {

constexpr size_t nowhere = std::string_view::npos;
constexpr std::string_view directive_words[] = {"out:", "stdin:", "error:", "warning:", "exit:", "args:"};

std::string_view trimmed(std::string_view text) {
    text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
    return text.substr(0, text.find_last_not_of(" \t") + 1);
}

std::string_view word_at(std::string_view line, size_t at) {
    if (at > 0 && std::string_view(" \t#/*").find(line[at - 1]) == nowhere) return {};
    for (const std::string_view word : directive_words)
        if (line.substr(at).starts_with(word)) return word;
    return {};
}

size_t next_word(std::string_view line, size_t from) {
    for (size_t at = from; at < line.size(); ++at)
        if (!word_at(line, at).empty()) return at;
    return nowhere;
}

/// Takes a comment's mark, and the space before it, off the end of the text.
bool remove_mark(std::string_view& text, std::initializer_list<std::string_view> marks) {
    const std::string_view bare = text.substr(0, text.find_last_not_of(" \t") + 1);
    for (const std::string_view mark : marks) {
        if (!bare.ends_with(mark)) continue;
        text = bare.substr(0, bare.size() - mark.size());
        if (text.ends_with(' ')) text.remove_suffix(1);
        return true;
    }
    return false;
}

class DirectiveReader {
public:
    explicit DirectiveReader(std::string_view name)
        : is_reckon_(name.ends_with(".rk")), is_matrix_(name.ends_with(".mx")) {}

    void read_line(std::string_view line) {
        ++line_number_;
        if (line.ends_with('\r')) line.remove_suffix(1);
        for (size_t at = next_word(line, comment_start(line)); at != nowhere;) {
            const std::string_view word = word_at(line, at);
            const size_t from = at + word.size();
            std::string_view text;
            // Output may itself hold such words, so only a new comment ends it.
            for (at = next_word(line, from);; at = next_word(line, at + 1)) {
                text = line.substr(from, at - from);
                if (at == nowhere || remove_mark(text, {"#", "//", "/*"}) ||
                    (word != "out:" && word != "stdin:"))
                    break;
            }
            if (!is_reckon_) remove_mark(text, {is_matrix_ ? "#" : "*/"});
            apply(word, text.substr(text.starts_with(' ') ? 1 : 0));
        }
    }

    Directives directives;

private:
    size_t comment_start(std::string_view line) const {
        if (is_reckon_) return line.find('#');
        const size_t first = line.find_first_not_of(" \t*");
        if (first != nowhere && !word_at(line, first).empty())
            return first;  // inside a comment of several lines
        return std::min({line.find('#'), line.find("//"), line.find("/*")});
    }

    void apply(std::string_view word, std::string_view text) {
        if (word == "out:") {
            directives.output = directives.output.value_or("").append(text) + "\n";
        } else if (word == "stdin:") {
            directives.input.append(text) += "\n";
        } else if (word == "exit:") {
            directives.exit_status = std::stoi(std::string(text));
        } else if (word == "args:") {
            std::istringstream words{std::string(text)};
            for (std::string argument; words >> argument;) directives.arguments.push_back(argument);
        } else {
            text = trimmed(text);
            const std::string_view code = text.substr(0, text.find(' '));
            directives.diagnostics.push_back({word == "error:", std::string(code),
                                              std::string(trimmed(text.substr(code.size()))), line_number_});
        }
    }

    const bool is_reckon_;
    const bool is_matrix_;
    size_t line_number_ = 0;
};

}  // namespace

Directives read_directives(std::string_view name, std::string_view source) {
    DirectiveReader reader(name);
    for (const std::string& line : lines_of(source)) reader.read_line(line);
    return reader.directives;
}

const std::vector<std::string_view>& code_names() {
    static const std::vector<std::string_view> names = {
#define ERROR(name, message, hint) #name,
#define WARNING ERROR
#include "base/diagnostics.def"
    };
    return names;
}

}  // namespace rk::test
