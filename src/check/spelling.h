#pragma once

#include <string>
#include <string_view>

namespace rk::check {

/// Finds, among the names that it is offered, the one that a misspelt name most likely meant.
class Spelling {
public:
    explicit Spelling(std::string_view misspelt);

    void offer(std::string_view name);
    /// "did you mean `...`?", or `otherwise`.
    std::string hint(std::string otherwise = {}) const;

private:
    std::string_view misspelt_;
    std::string_view best_;
    size_t best_distance_;
};

}  // namespace rk::check
