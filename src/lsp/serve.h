#pragma once

#include <iosfwd>

#include "engine/settings.h"
#include "engine/supervisor.h"

namespace rk::lsp {

/// Serves an editor over two streams until it says `exit` or goes away. Returns the exit status.
int serve(const engine::Settings& settings, engine::Bounds bounds, std::istream& input, std::ostream& output);

}  // namespace rk::lsp
