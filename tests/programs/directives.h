#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace rk::test {

struct ExpectedDiagnostic {
    bool is_error;
    std::string code;
    std::string text;  ///< that its rendering contains
    size_t line;
};

/// What a script's comments say about it. tests/README.md describes them.
struct Directives {
    std::optional<std::string> output;
    std::string input;
    std::vector<ExpectedDiagnostic> diagnostics;
    std::optional<int> exit_status;
    std::vector<std::string> arguments;
};

/// The extension of `name` tells how comments are written.
Directives read_directives(std::string_view name, std::string_view source);

/// The name of every rk::Code.
const std::vector<std::string_view>& code_names();

}  // namespace rk::test
