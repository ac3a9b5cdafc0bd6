#pragma once

#include <map>

#include "check/session.h"

namespace rk::check {

/// One function or lambda with one set of types.
struct Specialisation {
    NodeId node;
    const Type* captures;  ///< a lambda's Callable type, or null
    std::vector<const Type*> parameters;
    const Type* declared_result;  ///< null if it is inferred

    auto operator<=>(const Specialisation&) const = default;
};

/// Types that are learned after code that depends on them has been written: the result of a recursive
/// function, the elements of a `[]`, a dynamic variable that changes type. The checker notes the fact and
/// writes the program again, until a round learns nothing. Types only widen, so that comes soon; most
/// programs take one round.
struct Facts {
    struct OfFunction {
        uint32_t owner;
        const Type* result;
    };
    struct OfEarlyGlobal {
        const Type* type;
        bool is_open;

        bool operator==(const OfEarlyGlobal&) const = default;
    };

    std::map<Specialisation, OfFunction> functions;
    /// The types of open variables, by owner and declaration.
    std::map<std::pair<uint32_t, NodeId>, const Type*> variables;
    /// Top-level variables that a function uses before their declaration is reached.
    std::map<NodeId, OfEarlyGlobal> early_globals;

    /// Where this round last learned something, which makes its code void.
    std::optional<Span> learned_at;
    bool has_learned_variable = false;
    /// A dynamic program that settles slowly stops being specialised.
    bool is_all_dynamic = false;
};

}  // namespace rk::check
