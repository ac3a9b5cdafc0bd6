#pragma once

#include <span>

#include "ir/builtin.h"
#include "runtime/context.h"

namespace rk::dialects {

/// The run-time side of the currency dialect. Whatever rounds takes the program's places as its last
/// argument.
std::span<const ir::Builtin> currency_builtins();

/// `EUR, PLN, USD`
std::string list_currencies(const RateTable& rates, const CurrencyTable& currencies);

}  // namespace rk::dialects
