#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace rk::utf8 {

constexpr char32_t replacement = 0xFFFD;

struct Character {
    char32_t code;
    unsigned length;  ///< in bytes, at least 1
    bool valid;       ///< if not, this is one stray byte and `code` is the replacement character
};

constexpr bool is_continuation(char byte) {
    return (byte & 0xC0) == 0x80;
}

Character decode_beyond_ascii(std::string_view text);
/// The first character of `text`, which is not empty. Overlong forms and surrogates are not valid.
inline Character decode(std::string_view text) {
    const auto lead = static_cast<unsigned char>(text[0]);
    return lead < 0x80 ? Character{lead, 1, true} : decode_beyond_ascii(text);
}

void append_beyond_ascii(std::string& text, char32_t code);
inline void append(std::string& text, char32_t code) {
    if (code < 0x80) return text.push_back(static_cast<char>(code));
    append_beyond_ascii(text, code);
}

/// The length of the longest prefix that is valid UTF-8.
size_t valid_length(std::string_view bytes);
inline bool is_valid(std::string_view bytes) {
    return valid_length(bytes) == bytes.size();
}
/// With the replacement character for each stray byte.
std::string repaired(std::string_view bytes);

size_t count_characters(std::string_view text);
/// The columns that a terminal gives `text`: 2 for a wide character, 0 for a combining one.
size_t display_width(std::string_view text);

/// A letter of any script, or an accent that combines with one.
bool is_letter(char32_t code);
/// The lower case of a letter of any script; other characters are returned as they are.
char32_t to_lower(char32_t code);
char32_t to_upper(char32_t code);

/// Unicode's white space, which includes the no-break spaces, and the invisible U+200B and U+FEFF.
constexpr bool is_space(char32_t code) {
    if (code < 0x80) return code == ' ' || (code >= '\t' && code <= '\r');
    return code == 0x85 || code == 0xA0 || code == 0x1680 || (code >= 0x2000 && code <= 0x200B) ||
           code == 0x2028 || code == 0x2029 || code == 0x202F || code == 0x205F || code == 0x3000 ||
           code == 0xFEFF;
}
/// Without is_space characters at either end.
std::string_view trim(std::string_view text);

}  // namespace rk::utf8
