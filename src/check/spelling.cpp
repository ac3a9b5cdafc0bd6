#include "check/spelling.h"

#include <algorithm>
#include <cctype>
#include <numeric>
#include <vector>

namespace rk::check {
namespace {

bool same_letter(char a, char b) {
    return std::tolower(static_cast<unsigned char>(a)) == std::tolower(static_cast<unsigned char>(b));
}

/// The insertions, deletions, changes and swaps of neighbours that turn `a` into `b`. Case is free.
size_t edit_distance(std::string_view a, std::string_view b) {
    std::vector<size_t> older(b.size() + 1), previous(b.size() + 1), row(b.size() + 1);
    std::iota(previous.begin(), previous.end(), 0);
    for (size_t i = 1; i <= a.size(); ++i) {
        row[0] = i;
        for (size_t j = 1; j <= b.size(); ++j) {
            const size_t change = same_letter(a[i - 1], b[j - 1]) ? 0 : 1;
            row[j] = std::min({previous[j] + 1, row[j - 1] + 1, previous[j - 1] + change});
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                row[j] = std::min(row[j], older[j - 2] + 1);
        }
        older.swap(previous);
        previous.swap(row);
    }
    return previous.back();
}

}  // namespace

Spelling::Spelling(std::string_view misspelt)
    : misspelt_(misspelt), best_distance_(std::min<size_t>(misspelt.size() / 3, 3)) {}

void Spelling::offer(std::string_view name) {
    constexpr size_t longest = 64;  // comparing takes the product of the lengths
    const size_t gap = std::max(name.size(), misspelt_.size()) - std::min(name.size(), misspelt_.size());
    if (gap > best_distance_ || name.size() > longest || name == misspelt_) return;
    const size_t distance = edit_distance(misspelt_, name);
    if (distance > best_distance_ || (distance == best_distance_ && !best_.empty() && best_ < name)) return;
    best_ = name;
    best_distance_ = distance;
}

std::string Spelling::hint(std::string otherwise) const {
    return best_.empty() ? std::move(otherwise) : "did you mean `" + std::string(best_) + "`?";
}

}  // namespace rk::check
