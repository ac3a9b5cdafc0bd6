#pragma once

#include <span>
#include <variant>

#include "base/diagnostic.h"
#include "check/value.h"

namespace rk::check {

/// What built-ins, functions and structs have in common when arguments are matched to them.
struct ParameterName {
    std::string_view name;
    bool has_default = false;
};

/// For each parameter, the index of its argument, or nothing where the default applies.
using Arrangement = std::vector<std::optional<size_t>>;

/// Matches arguments to parameters by position and label, or says why they do not match.
std::variant<Arrangement, Diagnostic> arrange(std::string_view callee,
                                              std::span<const ParameterName> parameters,
                                              const Arguments& arguments);

}  // namespace rk::check
