// The formatter's result as an edit.

#include <algorithm>

#include "fmt/formatter.h"
#include "lsp/features.h"

namespace rk::lsp {
namespace {

/// The text's first line end.
std::string_view line_end_of(std::string_view text) {
    const size_t at = text.find_first_of("\r\n");
    if (at == std::string_view::npos) return "\n";
    return text.substr(at, text.substr(at).starts_with("\r\n") ? 2 : 1);
}

}  // namespace

std::optional<Edit> formatting_of(const Workspace& workspace, const Document& document) {
    const std::string source = source_text(document.text);
    const formatter::Result result = formatter::format(source, document.uri, workspace.settings.syntax);
    if (!result.text || *result.text == source) return std::nullopt;

    // The whole lines that both start and end with are left alone, and so are a cursor or a mark in them.
    std::string_view before = source;
    std::string_view after = *result.text;
    const size_t same_start =
        std::mismatch(before.begin(), before.end(), after.begin(), after.end()).first - before.begin();
    const size_t start = before.substr(0, same_start).rfind('\n') + 1;
    before.remove_prefix(start);
    after.remove_prefix(start);
    const size_t same_end =
        std::mismatch(before.rbegin(), before.rend(), after.rbegin(), after.rend()).first - before.rbegin();
    const size_t line_break = before.find('\n', before.size() - same_end);
    const size_t kept = line_break == std::string_view::npos ? 0 : before.size() - line_break - 1;
    after.remove_suffix(kept);

    const Lines lines(source, count_marks(document.text));
    Edit edit{{lines.position_of(start), lines.position_of(source.size() - kept)}};
    const std::string_view line_end = line_end_of(document.text);
    for (const char& c : after) edit.text += c == '\n' ? line_end : std::string_view(&c, 1);
    return edit;
}

}  // namespace rk::lsp
