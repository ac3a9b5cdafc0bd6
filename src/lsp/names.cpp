// What the name under the cursor means.

#include <algorithm>

#include "base/utf8.h"
#include "lsp/features.h"

namespace rk::lsp {
namespace {

using check::Mention;

/// A name in a generic function is mentioned once for each set of types. The cursor may also stand just
/// behind a name.
std::vector<const Mention*> mentions_at(const Analysis& analysis, Position position) {
    std::vector<const Mention*> found;
    if (!analysis.is_whole()) return found;
    const uint32_t offset = analysis.offset_of(position);
    for (const Mention& mention : analysis.mentions()) {
        if (offset < mention.span.begin || offset > mention.span.end) continue;
        if (!found.empty() && mention.span.begin > found[0]->span.begin) found.clear();
        if (found.empty() || mention.span == found[0]->span) found.push_back(&mention);
    }
    return found;
}

/// The comment lines directly above a declaration that starts its line.
std::string comment_above(const Sources& sources, Span name) {
    const SourceFile& file = sources.file_at(name.begin);
    std::string_view before = std::string_view(file.text).substr(0, name.begin - file.base);
    const auto take_line = [&] {
        const size_t end = before.rfind('\n');
        const std::string_view line = utf8::trim(before.substr(end + 1));
        before = before.substr(0, end == std::string_view::npos ? 0 : end);
        return line;
    };
    if (take_line().find_first_of(" ({|") != std::string_view::npos) return {};
    constexpr int most_lines = 40;
    std::string comment;
    for (int count = 0; count < most_lines; ++count) {
        const std::string_view line = take_line();
        if (!line.starts_with('#') || line.starts_with("#!")) break;
        comment = fmt::format("{}\n{}", utf8::trim(line.substr(1)), comment);
    }
    return std::string(utf8::trim(comment));
}

std::string example_of(const Analysis& analysis, const Mention& builtin) {
    for (const check::LibraryEntry& entry : analysis.session().library())
        if (entry.name == builtin.name && entry.doc == builtin.doc) return std::string(entry.example);
    return {};
}

}  // namespace

std::optional<Hover> hover_at(const Analysis& analysis, Position position) {
    const std::vector<const Mention*> mentions = mentions_at(analysis, position);
    if (mentions.empty() || mentions[0]->description.empty()) return std::nullopt;
    const Mention& first = *mentions[0];

    Hover hover{analysis.place_of(first.span).range};
    constexpr size_t most_forms = 10;
    std::set<std::string_view> shown;
    for (const Mention* mention : mentions)
        if (shown.size() < most_forms && shown.insert(mention->description).second)
            hover.code += (hover.code.empty() ? "" : "\n") + mention->description;
    if (first.definition) {
        hover.prose = comment_above(analysis.session().sources(), first.definition);
    } else if (first.role == Mention::Role::Builtin) {
        hover.prose = first.doc;
        hover.example = example_of(analysis, first);
    }
    return hover;
}

std::optional<Place> definition_at(const Analysis& analysis, Position position) {
    for (const Mention* mention : mentions_at(analysis, position))
        if (mention->definition) return analysis.place_of(mention->definition);
    return std::nullopt;
}

}  // namespace rk::lsp
