#include "lsp/text.h"

#include <algorithm>

#include "base/encoding.h"
#include "base/utf8.h"

namespace rk::lsp {
namespace {

constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";

size_t units_of(utf8::Character character) {
    return character.code > 0xFFFF ? 2 : 1;
}

}  // namespace

Lines::Lines(std::string_view text, uint32_t marks) : text_(text), marks_(marks) {
    for (size_t at = 0, units = 0; at < text.size();) {
        const utf8::Character next = utf8::decode(text.substr(at));
        at += next.length;
        units += units_of(next);
        if (next.length > 1) wide_.push_back({at, units});
        if (next.code == '\n' || (next.code == '\r' && !text.substr(at).starts_with('\n')))
            starts_.push_back(at);
    }
}

size_t Lines::offset_of(Position position) const {
    if (position.line >= starts_.size()) return text_.size();
    size_t at = starts_[position.line];
    for (size_t units = position.line == 0 ? marks_ : 0;
         at < text_.size() && text_[at] != '\n' && text_[at] != '\r';) {
        const utf8::Character next = utf8::decode(text_.substr(at));
        units += units_of(next);
        if (units > position.character) break;
        at += next.length;
    }
    return at;
}

Position Lines::position_of(size_t offset) const {
    offset = std::min(offset, text_.size());
    const auto start = std::upper_bound(starts_.begin(), starts_.end(), offset) - 1;
    const auto line = static_cast<uint32_t>(start - starts_.begin());
    return {line,
            static_cast<uint32_t>(units_before(offset) - units_before(*start)) + (line == 0 ? marks_ : 0)};
}

size_t Lines::units_before(size_t offset) const {
    const auto after = std::partition_point(wide_.begin(), wide_.end(),
                                            [&](const Wide& wide) { return wide.end <= offset; });
    return after == wide_.begin() ? offset : after[-1].units + (offset - after[-1].end);
}

uint32_t count_marks(std::string_view text) {
    uint32_t count = 0;
    for (; text.starts_with(byte_order_mark); ++count) text.remove_prefix(byte_order_mark.size());
    return count;
}

std::string source_text(std::string_view buffer) {
    // The mark says that this is UTF-8, whatever zeros it holds.
    return decode_source(std::string(byte_order_mark).append(buffer), "");
}

}  // namespace rk::lsp
