#include "values/choice.h"

#include <algorithm>

namespace rk {

size_t choose(std::string_view text, std::span<const std::string_view> names, Code unknown) {
    const auto same_letter = [](char a, char b) {
        const auto lower = [](char c) { return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c; };
        return lower(a) == lower(b);
    };
    for (size_t i = 0; i < names.size(); ++i) {
        if (std::equal(text.begin(), text.end(), names[i].begin(), names[i].end(), same_letter)) return i;
    }
    std::string listed;
    for (size_t i = 0; i < names.size(); ++i)
        listed += fmt::format("{}\"{}\"", i == 0 ? "" : i + 1 == names.size() ? " or " : ", ", names[i]);
    raise(unknown, excerpt(text), listed);
}

}  // namespace rk
