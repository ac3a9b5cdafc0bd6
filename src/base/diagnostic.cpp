#include "base/diagnostic.h"

#include <algorithm>

#include "base/limits.h"

namespace rk {
namespace {

struct Wording {
    const char* name;
    Severity severity;
    const char* message;
    const char* hint;
};

constexpr Wording wordings[] = {
#define ERROR(name, message, hint) {#name, Severity::Error, message, hint},
#define WARNING(name, message, hint) {#name, Severity::Warning, message, hint},
#include "base/diagnostics.def"
};

/// The longest prefix of at most `bytes` that ends between two characters.
std::string_view whole_characters(std::string_view text, size_t bytes) {
    if (text.size() <= bytes) return text;
    while (bytes > 0 && (text[bytes] & 0xC0) == 0x80) --bytes;
    return text.substr(0, bytes);
}

std::string capped(std::string text) {
    constexpr size_t most = 5 * limits::quoted_bytes;
    if (text.size() <= most) return text;
    return std::string(whole_characters(text, most)) + "...";
}

}  // namespace

std::string_view name_of(Code code) {
    return wordings[static_cast<size_t>(code)].name;
}

Diagnostic& Diagnostic::label(Span where, std::string text) {
    if (where) labels.push_back({where, capped(std::move(text))});
    return *this;
}

Diagnostic& Diagnostic::suggest(std::string text) {
    hint = capped(std::move(text));
    return *this;
}

Diagnostic describe_with(Code code, fmt::format_args arguments) {
    const Wording& wording = wordings[static_cast<size_t>(code)];
    return {code, wording.severity, capped(fmt::vformat(wording.message, arguments)),
            capped(fmt::vformat(wording.hint, arguments))};
}

void raise_with(Code code, fmt::format_args arguments) {
    throw Error(describe_with(code, arguments));
}

std::string excerpt(std::string_view text) {
    const std::string_view kept = whole_characters(text, limits::quoted_bytes);
    std::string shown;
    for (const char c : kept) {
        if (c == '\n')
            shown += "\\n";
        else if (c == '\t')
            shown += "\\t";
        else if (static_cast<unsigned char>(c) < ' ' || c == '\x7f')
            shown += fmt::format("\\x{:02x}", static_cast<int>(c));
        else
            shown += c;
    }
    return kept.size() < text.size() ? shown + "..." : shown;
}

Diagnostic& Diagnostics::add(Span span, Diagnostic diagnostic) {
    if (span) diagnostic.span = span;
    if (diagnostic.severity == Severity::Error) ++errors_;
    size_t as_severe = 0;
    for (const Diagnostic& earlier : all_) {
        if (earlier.span == diagnostic.span && earlier.message == diagnostic.message && !diagnostic.data)
            return discarded_ = std::move(diagnostic);
        if (earlier.severity == diagnostic.severity) ++as_severe;
    }
    if (as_severe < limits::diagnostics) return all_.emplace_back(std::move(diagnostic));
    ++dropped_;
    return discarded_ = std::move(diagnostic);
}

void Diagnostics::take(Diagnostics others) {
    for (Diagnostic& diagnostic : others.all_) add({}, std::move(diagnostic));
    dropped_ += others.dropped_;
}

void Diagnostics::sort_by_position() {
    std::stable_sort(all_.begin(), all_.end(),
                     [](const Diagnostic& a, const Diagnostic& b) { return a.span.begin < b.span.begin; });
}

}  // namespace rk
