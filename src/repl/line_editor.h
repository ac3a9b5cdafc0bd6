#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace rk::repl {

struct Line {
    enum class Ending : uint8_t { Enter, Interrupt, EndOfInput };

    std::string text;
    Ending ending = Ending::Enter;
};

/// Reads lines from the terminal through libedit, with a history that is kept between sessions.
class LineEditor {
public:
    /// The sorted words that start with a prefix.
    using Completer = std::function<std::vector<std::string>(std::string_view)>;

    /// Loads libedit, which keeps it out of a script's start-up. Null if it is not installed.
    static std::unique_ptr<LineEditor> open(Completer completer);

    virtual ~LineEditor() = default;
    virtual Line read(std::string_view prompt) = 0;
};

}  // namespace rk::repl
