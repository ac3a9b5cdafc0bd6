#pragma once

#include <span>

#include "base/diagnostic.h"
#include "check/value.h"

namespace rk::check {

class Emitter;

/// One use of an intrinsic. The arguments have been put in order and converted.
struct Use {
    std::string_view name;
    std::vector<Value> arguments;
    const Type* result;  ///< null if the signature leaves it open

    const Value& operator[](size_t index) const { return arguments[index]; }
};

/// A built-in that is written out as IR where it is used. Its signature reads like an ir::Builtin's, and
/// also: several names may share it (`+ -(a: int, b: int)`), the last parameter may repeat (`values:
/// any...`), a parameter may be a function, and without parentheses it declares a constant.
struct Intrinsic {
    std::string_view signature;
    Value (*lower)(Emitter&, const Use&);
    std::string_view doc;
    std::string_view example;
};

struct Topic {
    std::string_view name;
    std::span<const Intrinsic> intrinsics;
    std::span<const ir::Builtin> builtins;
};

struct TypeName {
    std::string_view name;
    const Type* type;
};

/// The tables and switches of a language.
struct Rules {
    /// Its operators, functions and fields. The checker itself asks for `$condition(value) -> bool`, for
    /// `$write(value)`, which prints in the language's style, and for `$amount(value, currency)`.
    /// An operator that is a word has a `$` before it.
    std::vector<Topic> library;
    /// How programs, signatures and diagnostics spell types.
    std::vector<TypeName> types;
    /// What a comparison gives.
    const Type* truth = nullptr;
    /// The type that the operands of the logical operators need, if not every condition will do.
    const Type* logical_operand = nullptr;
    /// In a dynamically typed language, the type that can hold every value.
    const Type* dynamic = nullptr;

    /// The functions that a program may start at, by preference. With none it is its top-level statements.
    std::vector<std::string_view> entries;
    /// The entry function returns the exit status, and cannot be called.
    bool entry_gives_status = false;

    bool functions_are_values = false;
    bool may_shadow_builtins = false;
    bool has_fixed_parameters = false;
    /// `x.f(y)` is `f(x, y)`, rather than the built-in `.f`.
    bool has_uniform_calls = false;
    /// The last expression of a function with a result type is its result, and a path without one is
    /// rejected.
    bool checks_results = false;
    bool warns_of_lost_changes = false;
};

/// All that the checker knows of a dialect.
class Language {
public:
    virtual ~Language() = default;

    Rules rules;

    /// How reluctantly the language converts by itself, from 1 up; nothing if it does not.
    virtual std::optional<int> conversion_cost(Shape /*from*/, const Type* /*to*/) const {
        return std::nullopt;
    }
    /// Makes a conversion that has a cost. By default, between int and float.
    virtual Value convert(Emitter& emit, const Value& value, const Type* to) const;
    /// A type for two values of which neither converts to the other, or null.
    virtual const Type* common_type(const Type* /*a*/, const Type* /*b*/) const { return rules.dynamic; }

    /// The value of a variable that is declared without one. With a null type, also what a function without a
    /// result type gives at its end.
    virtual Value default_value(Emitter& emit, const Type* type) const;
    /// Sees each value that the program goes on to use. By default it rejects a call that gives nothing.
    virtual Value use(Emitter& emit, Value value) const;
    /// Sees the value of each expression that stands as a statement.
    virtual void discard(Emitter& /*emit*/, const Value& /*value*/) const {}
    /// Sees what the entry function gave, and prints it if the host has asked for that.
    virtual void conclude(Emitter& emit, const Value& result, bool is_asked_for) const;

    /// IR that does the same as a call of a runtime function, where that is quicker.
    virtual std::optional<Value> inline_builtin(Emitter& /*emit*/, const Use& /*use*/) const {
        return std::nullopt;
    }

    virtual std::optional<Currency> find_currency(const CurrencyTable& currencies,
                                                  std::string_view code) const {
        return currencies.find(code);
    }

    // Advice in the language's own terms, or nothing.
    virtual std::string advise_on_name(Code /*problem*/, std::string_view /*name*/) const { return {}; }
    virtual std::string advise_on_field(const Type* /*owner*/, std::string_view /*name*/) const { return {}; }
    virtual std::string advise_on_mismatch(Emitter& /*emit*/, const Value& /*found*/,
                                           const Type* /*wanted*/) const {
        return {};
    }
    virtual std::string advise_on_operands(Emitter& /*emit*/, std::string_view /*name*/,
                                           std::span<const Value> /*operands*/) const {
        return {};
    }

    std::string_view name_of(const Type* type) const;
    const Type* find_type(std::string_view name) const;
};

/// What an operator does, to follow "cannot": `add B to A`.
std::string describe_operation(std::string_view name, std::span<const std::string> operands);

}  // namespace rk::check
