#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "dialects/dialect.h"

/// Each target takes any bytes, and ends the process if the engine breaks a promise.
namespace rk::fuzz {

/// Checks a program as an editor would. One that is accepted is run twice, in different ways that must agree.
/// What follows a form feed is the content of every file that the program opens.
void try_program(const dialects::Dialect& dialect, std::string_view bytes);
void try_formatter(std::string_view bytes);
/// The first line gives the row's type and the options: `day:date net:EUR? decimal=,`.
void try_csv(std::string_view bytes);
void try_rates(std::string_view bytes);

/// The names of a dialect's built-in functions and fields.
std::vector<std::string> builtin_names(const dialects::Dialect& dialect);

void require(bool holds, std::string_view promise);
void require_same(std::string_view first, std::string_view second, std::string_view promise);

}  // namespace rk::fuzz
