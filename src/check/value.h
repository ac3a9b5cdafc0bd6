#pragma once

#include <optional>
#include <variant>
#include <vector>

#include "ir/module.h"
#include "values/decimal.h"

namespace rk::check {

using ir::Condition;
using ir::Kind;
using ir::Op;
using ir::Register;
using ir::Type;
using ir::WordKind;

using Words = std::vector<Register>;

/// What decides where a value fits.
struct Shape {
    const Type* type;
    /// Made of number literals alone, which some languages convert more freely.
    bool is_literal = false;
};

/// The constant `none`.
struct NoneConstant {
    auto operator<=>(const NoneConstant&) const = default;
};

/// A checked expression: its type, and the registers that hold its words.
struct Value {
    const Type* type;
    Words words;
    Span span;

    std::variant<std::monostate, NoneConstant, int64_t, double, Decimal, Currency, std::string_view> constant;
    bool is_literal = false;
    /// What a literal comes to if each number in it is read as a float.
    std::optional<double> as_float;
    /// Whether it is true, if it was made from a test.
    std::optional<Register> truth;
    /// The function whose result it is.
    std::string_view callee;
    /// It comes from a call that may be made for its effect alone.
    bool has_effect = false;

    Shape shape() const { return {type, is_literal}; }
    Register word() const { return words[0]; }
    bool is(Kind kind) const { return type->is(kind); }
    /// It is faulty or never arrives, and so is whatever is made of it. Nothing more is reported about it.
    bool is_absent() const { return is(Kind::Unknown) || is(Kind::Never); }
    /// The words from `offset` on, as a value of their own.
    Value part(const Type* part_type, uint32_t offset) const {
        return {part_type, Words(words.begin() + offset, words.begin() + offset + part_type->size()), span};
    }
    /// The first words as another type.
    Value as(const Type* other) const { return part(other, 0); }

    template <typename T>
    const T* known() const {
        return std::get_if<T>(&constant);
    }
};

/// The arguments of a call, as they are written.
struct Arguments {
    std::vector<Value> values;
    /// By argument, empty for a positional one. It may be shorter than `values`.
    std::vector<std::string_view> labels;

    std::string_view label(size_t index) const {
        return index < labels.size() ? labels[index] : std::string_view();
    }
};

}  // namespace rk::check
