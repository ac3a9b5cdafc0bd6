#pragma once

#include "dialects/common/operators.h"
#include "runtime/call.h"

/// Printing and scanning in the five small dialects. Each spells its values through its own `$text(value)`.
namespace rk::dialects {

/// As `%.15g`.
std::string float_text(double value);
void give_float_text(runtime::Call& call);

/// The next run of characters other than white space. At the end of the input it raises an error, which says
/// that `function` expected `wanted`.
std::string scan_word(runtime::Context& context, std::string_view function, std::string_view wanted);
[[noreturn]] void reject_word(std::string_view function, std::string_view wanted, std::string_view word);

// Intrinsics.

/// Writes each argument, with nothing between or after.
Value lower_print(Emitter& emit, const Use& use);
Value lower_concatenation(Emitter& emit, const Use& use);
/// The text of an int.
Value lower_plain_text(Emitter& emit, const Use& use);

}  // namespace rk::dialects
