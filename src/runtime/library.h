#pragma once

#include <span>

#include "ir/builtin.h"

/// The built-ins, by topic. Each table is a constant array in the file of its name under library/.
namespace rk::runtime {

using Builtins = std::span<const ir::Builtin>;

Builtins number_builtins();
Builtins money_builtins();
Builtins rate_builtins();
Builtins finance_builtins();
Builtins date_builtins();
Builtins calendar_builtins();
Builtins matrix_builtins();
Builtins text_builtins();
Builtins list_builtins();
Builtins map_builtins();
Builtins program_builtins();
Builtins file_builtins();
Builtins plot_builtins();

}  // namespace rk::runtime
