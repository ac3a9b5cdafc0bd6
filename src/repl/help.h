#pragma once

#include "engine/session.h"

namespace rk::repl {

/// What is known of a name or a topic; for no subject, how to use the REPL.
std::string help(const engine::Session& session, std::string_view subject);

/// The keywords, built-ins, fields and declared names that start with `prefix`, sorted.
std::vector<std::string> completions(const engine::Session& session, std::string_view prefix);

/// Words that are `separator` apart, in indented lines of at most 80 columns.
std::string wrapped(const std::vector<std::string>& words, std::string_view separator);

}  // namespace rk::repl
