#pragma once

#include "check/emitter.h"
#include "check/library.h"

namespace rk::check {

/// The form of a built-in that suits some arguments, with its variables filled in.
struct Match {
    const Overload* overload;
    Arrangement arrangement;
    std::vector<const Type*> parameters;  ///< null where anything goes
    const Type* result;                   ///< null if the arguments leave it open
    int cost = 0;
    bool may_be_inlined = false;
    mutable std::optional<int64_t> builtin_call;  ///< its place in the module, once it has one
};

/// How a call is to be matched.
struct Lookup {
    std::string_view name;
    const Type* expected = nullptr;
    bool is_operator = false;
    bool in_runtime = false;
    /// The first argument is a variable that the call changes, and whose type may still widen.
    bool may_widen_first = false;
};

/// Chooses among the forms of a built-in, and calls the chosen one.
class Overloads {
public:
    Overloads(Library& of_language, Library& of_runtime) : language_(of_language), runtime_(of_runtime) {}

    /// Reports why, if nothing matches. No argument may be absent.
    const Match* resolve(Emitter& emit, const Lookup& lookup, const Arguments& arguments);
    bool accepts(Emitter& emit, std::string_view name, const Value& argument);

    /// The arguments in the parameters' order and types, with the defaults.
    static Use prepare(Emitter& emit, std::string_view name, const Match& match, Arguments arguments);
    /// A `var` argument is changed in its registers.
    static Value apply(Emitter& emit, const Match& match, const Use& use);
    Value call(Emitter& emit, const Lookup& lookup, Arguments arguments);

private:
    const Match* find(Emitter& emit, const Lookup& lookup, const Arguments& arguments);
    std::span<const Overload> candidates(const Lookup& lookup);

    Library& language_;
    Library& runtime_;
    std::unordered_map<std::string, std::optional<Match>> matches_;
    std::string key_;
};

}  // namespace rk::check
