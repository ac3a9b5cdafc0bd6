#include "base/utf8.h"

#include <algorithm>
#include <clocale>
#include <cstdint>
#include <cstring>
#include <cwchar>
#include <cwctype>

namespace rk::utf8 {
namespace {

/// The C library's Unicode tables, whatever the process's locale is. Null if they are not installed.
locale_t unicode_locale() {
    static const locale_t locale = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
    return locale;
}

size_t width_of(char32_t code) {
    if (code < 0x80 || unicode_locale() == nullptr) return 1;
    const locale_t before = uselocale(unicode_locale());
    const int width = wcwidth(static_cast<wchar_t>(code));
    uselocale(before);
    return width < 0 ? 1 : static_cast<size_t>(width);
}

bool is_ascii_block(const char* bytes) {
    uint64_t words[2];
    std::memcpy(words, bytes, sizeof words);
    return ((words[0] | words[1]) & 0x8080'8080'8080'8080) == 0;
}

}  // namespace

Character decode_beyond_ascii(std::string_view text) {
    constexpr Character stray{replacement, 1, false};
    const auto lead = static_cast<unsigned char>(text[0]);
    const unsigned length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
    if (lead < 0xC2 || lead > 0xF4 || text.size() < length) return stray;
    char32_t code = lead & (0x7FU >> length);
    for (unsigned i = 1; i < length; ++i) {
        if (!is_continuation(text[i])) return stray;
        code = code << 6 | static_cast<char32_t>(text[i] & 0x3F);
    }
    const char32_t least = length == 4 ? 0x10000 : length == 3 ? 0x800 : 0x80;
    if (code < least || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF)) return stray;
    return {code, length, true};
}

void append_beyond_ascii(std::string& text, char32_t code) {
    const int following = code >= 0x10000 ? 3 : code >= 0x800 ? 2 : 1;
    text += static_cast<char>(0xFF80U >> following | code >> (6 * following));
    for (int i = following - 1; i >= 0; --i) text += static_cast<char>(0x80 | (code >> (6 * i) & 0x3F));
}

size_t valid_length(std::string_view bytes) {
    constexpr size_t block = 16;
    size_t at = 0;
    while (at < bytes.size()) {
        while (bytes.size() - at >= block && is_ascii_block(&bytes[at])) at += block;
        for (const size_t end = std::min(at + block, bytes.size()); at < end;) {
            const Character next = decode(bytes.substr(at));
            if (!next.valid) return at;
            at += next.length;
        }
    }
    return at;
}

std::string repaired(std::string_view bytes) {
    std::string text;
    for (size_t valid = 0; (valid = valid_length(bytes)) < bytes.size(); bytes.remove_prefix(valid + 1)) {
        text += bytes.substr(0, valid);
        append(text, replacement);
    }
    return text.append(bytes);
}

size_t count_characters(std::string_view text) {
    return text.size() - static_cast<size_t>(std::count_if(text.begin(), text.end(), is_continuation));
}

size_t display_width(std::string_view text) {
    size_t width = 0;
    while (!text.empty()) {
        const Character next = decode(text);
        width += width_of(next.code);
        text.remove_prefix(next.length);
    }
    return width;
}

bool is_letter(char32_t code) {
    if (code < 0x80) return (code | 0x20) >= 'a' && (code | 0x20) <= 'z';
    if (unicode_locale() == nullptr) return code >= 0xC0 && code < 0x2000;
    return iswalpha_l(code, unicode_locale()) != 0 ||
           iswctype_l(code, wctype_l("combining", unicode_locale()), unicode_locale()) != 0;
}

char32_t to_lower(char32_t code) {
    if (code < 0x80) return code >= 'A' && code <= 'Z' ? code + ('a' - 'A') : code;
    return unicode_locale() == nullptr ? code : towlower_l(code, unicode_locale());
}

char32_t to_upper(char32_t code) {
    if (code < 0x80) return code >= 'a' && code <= 'z' ? code - ('a' - 'A') : code;
    return unicode_locale() == nullptr ? code : towupper_l(code, unicode_locale());
}

std::string_view trim(std::string_view text) {
    while (!text.empty()) {
        const Character first = decode(text);
        if (!is_space(first.code)) break;
        text.remove_prefix(first.length);
    }
    while (!text.empty()) {
        size_t last = text.size() - 1;
        while (last > 0 && is_continuation(text[last])) --last;
        const Character character = decode(text.substr(last));
        if (!is_space(character.code) || last + character.length != text.size()) break;
        text.remove_suffix(character.length);
    }
    return text;
}

}  // namespace rk::utf8
