#pragma once

#include "check/overloads.h"

namespace rk::check {

/// Fits arguments to one form of a built-in.
std::optional<Match> match_overload(Emitter& emit, const Overload& overload, const Lookup& lookup,
                                    const Arguments& arguments);

/// Reports why the arguments fit none of the forms.
void explain_mismatch(Emitter& emit, std::span<const Overload> overloads, const Lookup& lookup,
                      const Arguments& arguments);

}  // namespace rk::check
