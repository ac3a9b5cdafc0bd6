#pragma once

#include <sys/types.h>

#include <string>
#include <vector>

namespace rk::ui {

/// Starts a program, without a shell, in a process group of its own so that Ctrl-C does not reach it. Its
/// standard input and output are `channel`, or else /dev/null; it inherits only standard error. Raises an
/// error if it cannot start.
pid_t spawn(const char* program, std::vector<std::string> words, int channel = -1);

}  // namespace rk::ui
