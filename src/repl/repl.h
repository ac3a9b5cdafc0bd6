#pragma once

#include "engine/session.h"

namespace rk::repl {

/// Evaluates entries until the input ends or one calls `exit`, and returns the exit status. Only an
/// interactive session greets, prompts and edits lines. The settings name the dialect.
int run(const engine::Settings& settings, const engine::Environment& environment, bool is_interactive);

}  // namespace rk::repl
