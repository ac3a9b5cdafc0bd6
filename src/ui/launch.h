#pragma once

#include <string>
#include <vector>

namespace rk::ui {

/// Carries out a command line of `reckon-ui`, and returns the exit status.
int launch(std::vector<std::string> words);

}  // namespace rk::ui
