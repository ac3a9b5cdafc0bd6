#pragma once

#include <ostream>
#include <string>

#include "support/errors.h"
#include "values/money.h"

namespace rk {

inline void PrintTo(const Decimal& value, std::ostream* out) {
    *out << to_string(value);
}

inline Decimal dec(std::string_view text) {
    return parse_decimal(text).value();
}

inline Currency iso(std::string_view code) {
    return find_iso_currency(code).value();
}

inline constexpr Decimal lowest_decimal = Decimal::from_words(0, uint64_t{1} << 63);
inline constexpr Decimal highest_decimal = {~lowest_decimal.units};

/// The message and the hint of the error that `action` raises.
template <typename Action>
std::string wording_of(Action action) {
    try {
        action();
    } catch (const Error& error) {
        return error.diagnostic.message + " | " + error.diagnostic.hint;
    }
    return "no error";
}

}  // namespace rk
