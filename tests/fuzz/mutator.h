#pragma once

#include <array>
#include <random>

#include "dialects/dialect.h"

namespace rk::fuzz {

/// Changes programs along their syntax trees, so that most of them still get as far as the checker. It takes
/// its words from the dialect's own tables, and its phrases from the programs that it has seen.
class Mutator {
public:
    explicit Mutator(const dialects::Dialect& dialect);

    /// Nothing if the bytes should be changed blindly this time.
    std::optional<std::string> change(std::string_view text, unsigned seed);

private:
    enum Sort : uint8_t { Expression, Statement, TypeName, SortCount };

    /// A piece of a program, split around one of its parts.
    struct Phrase {
        std::string before, inner, after;

        std::string whole() const { return before + inner + after; }
    };

    class Program;

    std::string rewrite(const Program& program, syntax::NodeId node);
    std::string other_name(const Program& program, syntax::NodeId node);
    std::string other_phrase(const Program& program, Sort sort);
    void remember(const Program& program, syntax::NodeId node);

    size_t below(size_t count) { return random_() % count; }
    template <typename Items>
    const auto& any_of(const Items& items) {
        return items[below(std::size(items))];
    }

    const syntax::Grammar& grammar_;
    std::vector<std::string> builtins_;
    std::vector<std::string> words_;
    std::vector<std::string> operators_;
    std::vector<std::string> oddities_;
    std::array<std::vector<Phrase>, SortCount> phrases_;
    std::minstd_rand random_;
};

}  // namespace rk::fuzz
