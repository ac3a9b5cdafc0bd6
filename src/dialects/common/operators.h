#pragma once

#include "check/emitter.h"

/// What the languages' tables of operators have in common.
namespace rk::dialects {

using check::Condition;
using check::Emitter;
using check::Intrinsic;
using check::Kind;
using check::Op;
using check::Register;
using check::Shape;
using check::Type;
using check::Use;
using check::Value;
using check::WordKind;

/// `+ - * / %` on two words that are both ints or both floats. Ints truncate, and must fit `bits`.
Register calculate(Emitter& emit, std::string_view name, Register a, Register b, int bits = 64);
Register negate(Emitter& emit, Register a, int bits = 64);
/// Of two vectors of three words; of two of two, the one word that would be the third.
check::Words cross_product(Emitter& emit, const Value& a, const Value& b, int bits = 64);
/// `+` or `-` on the first two words of each value.
Value add_decimals(Emitter& emit, std::string_view name, const Value& a, const Value& b);

Condition condition_of(std::string_view name);
/// Compares two decimals, or two values of one word.
Register compare_numbers(Emitter& emit, Condition condition, const Value& a, const Value& b);
/// `==` or `!=` on values that are equal when all their words are.
Register compare_words(Emitter& emit, Condition condition, const Value& a, const Value& b);
/// Compares by the runtime's equality or order.
Register compare_deeply(Emitter& emit, Condition condition, const Value& a, const Value& b);

std::string advise_on_number_as_condition(Emitter& emit, const Value& number);

// Intrinsics.

/// Word by word; an operand of one word applies to each word of the other.
Value lower_arithmetic(Emitter& emit, const Use& use);
/// Of a decimal, of money, or word by word.
Value lower_negation(Emitter& emit, const Use& use);
Value lower_comparison(Emitter& emit, const Use& use);
Value lower_is_not_zero(Emitter& emit, const Use& use);
/// The argument, as the table has converted it.
Value lower_identity(Emitter& emit, const Use& use);

}  // namespace rk::dialects
