#pragma once

#include "dialects/common/operators.h"

/// The parts of Reckon's semantics, each in the file that its comment names.
namespace rk::dialects {

// operators.cpp
std::span<const Intrinsic> reckon_operators();
/// The type of money in a currency, which fixes it if that is a constant.
const Type* money_type_of(Emitter& emit, const Value& currency);

// functions.cpp: the built-ins that take a function, or any number of arguments, and the constants.
std::span<const Intrinsic> reckon_intrinsics(std::string_view topic);

// inlining.cpp
std::optional<Value> inline_reckon_builtin(Emitter& emit, const Use& use);

// literals.cpp
/// Keeps a result of literals a literal, so that `2 * 0.5` or `sqrt(2.0)` can still become a float.
Value as_literal_if(const Use& use, Value result);

// advice.cpp
std::string advise_on_reckon_name(Code problem, std::string_view name);
std::string advise_on_reckon_field(const Type* owner, std::string_view name);
std::string advise_on_reckon_mismatch(Emitter& emit, const Value& found, const Type* wanted);
std::string advise_on_reckon_operands(Emitter& emit, std::string_view name, std::span<const Value> operands);

}  // namespace rk::dialects
