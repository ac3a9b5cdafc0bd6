#pragma once

#include <functional>
#include <iosfwd>
#include <string>
#include <vector>

#include "base/diagnostic.h"
#include "base/guard.h"
#include "base/host.h"
#include "runtime/heap.h"

namespace rk {
class RateTable;
}

namespace rk::runtime {

/// Thrown by `exit`. It ends the run without being an error.
struct Exit {
    int status;
};

/// All that a running program can reach.
struct Context {
    Guard& guard;
    ir::TypeTable& types;
    CurrencyTable& currencies;
    RateTable& rates;
    Heap& heap;
    Host& host;
    std::istream& input;
    std::ostream& output;
    std::ostream& prompts;
    std::vector<std::string> arguments;
    /// It holds at least the running module's globals, and does not move during a run.
    std::vector<Word> globals;
    /// Set by the engine; without it, warnings are dropped.
    std::function<void(Diagnostic)> on_warning;
    /// What has been passed to on_warning. Clearing it lets those warnings be given again.
    std::vector<Diagnostic> warned;
    /// Where the running built-in was called, which is where its warnings point.
    Span call_span;

    /// Writes the program's output. Raises an error if the stream has failed.
    void write(std::string_view text);
    /// Raises an error if some output could not be written.
    void flush();
    /// Flushes the output first, so that the two arrive in order.
    void prompt(std::string_view text);
    /// Reports a warning and goes on. One that repeats is reported once.
    void warn(Diagnostic warning);
};

}  // namespace rk::runtime
