#pragma once

#include "cli/options.h"

namespace rk::ui {

/// The child's side of a Job: runs or checks one program, exchanging Messages on standard input and output.
/// SIGINT interrupts the program, and SIGALRM tells it that its time is up. Returns the exit status.
int work(const cli::Options& options);

}  // namespace rk::ui
