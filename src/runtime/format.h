#pragma once

#include <optional>
#include <string_view>

#include "runtime/call.h"

/// The formats of interpolation, as in `{total:>12,.2}`.
namespace rk::runtime {

/// `[[fill]alignment][sign][0][width][grouping][.places][style]`. A part that is left out is 0.
struct FormatSpec {
    std::string_view fill = " ";  ///< one character
    char alignment = 0;           ///< `<`, `>`, `^`, or `=` to pad between the sign and the digits
    char sign = 0;                ///< `+`, `-` or a space
    size_t width = 0;             ///< in characters
    char grouping = 0;            ///< `,` or `_`
    std::optional<int> places;
    char style = 0;  ///< `d`, `f`, `e`, `%` or `s`
};

/// Raises an error if `spec` is malformed or does not suit the type. The result refers to `spec`.
FormatSpec parse_format(std::string_view spec, const Type* type);

/// Takes over the string `text`, as Heap::append does. Rounding is half up, on the digits that `print` shows.
Object* append_formatted(Context& context, Object* text, View value, const FormatSpec& format);

}  // namespace rk::runtime
