#pragma once

#include <fmt/core.h>

#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "base/source.h"

namespace rk {

enum class Code : uint16_t {
#define ERROR(name, message, hint) name,
#define WARNING ERROR
#include "base/diagnostics.def"
};

std::string_view name_of(Code code);

enum class Severity : uint8_t { Error, Warning };

/// A remark on a piece of the source, such as an operand's type.
struct Label {
    Span span;
    std::string text;
};

/// One active call: its function, and where in that function the run stands.
struct StackFrame {
    std::string function;
    Span span;
};

/// A place in a data file. The column is 0 where only the line is known.
struct DataPlace {
    std::string file;
    uint64_t line = 0;
    uint32_t column = 0;
    std::string line_text;
};

/// The one record that feeds the terminal, the editor and the workbench.
struct Diagnostic {
    Code code;
    Severity severity;
    std::string message;
    std::string hint;
    Span span;  ///< code that does not know the position leaves it to its caller
    std::vector<Label> labels;
    std::optional<DataPlace> data;
    std::vector<StackFrame> stack;  ///< innermost first
    size_t frames_left_out = 0;     ///< from the middle of a deep stack

    Diagnostic& label(Span where, std::string text);
    Diagnostic& suggest(std::string text);  ///< replaces the hint
};

Diagnostic describe_with(Code code, fmt::format_args arguments);

template <typename... Arguments>
Diagnostic describe(Code code, const Arguments&... arguments) {
    return describe_with(code, fmt::make_format_args(arguments...));
}

/// A diagnostic that ends what is being done.
class Error : public std::runtime_error {
public:
    explicit Error(Diagnostic what) : std::runtime_error(what.message), diagnostic(std::move(what)) {}
    Diagnostic diagnostic;
};

[[noreturn, gnu::cold]] void raise_with(Code code, fmt::format_args arguments);

template <typename... Arguments>
[[noreturn]] void raise(Code code, const Arguments&... arguments) {
    raise_with(code, fmt::make_format_args(arguments...));
}

/// Users' text as a diagnostic may quote it: cut to limits::quoted_bytes, with control characters escaped.
std::string excerpt(std::string_view text);

/// Collects diagnostics, at most limits::diagnostics of each severity, and each one once.
class Diagnostics {
public:
    /// The reference is valid until the next report.
    template <typename... Arguments>
    Diagnostic& report(Span span, Code code, const Arguments&... arguments) {
        return add(span, describe(code, arguments...));
    }
    Diagnostic& add(Span span, Diagnostic diagnostic);
    void take(Diagnostics others);

    /// Counts repeated and dropped errors too.
    size_t error_count() const { return errors_; }
    bool has_errors() const { return errors_ != 0; }
    /// How many were past the cap.
    size_t dropped() const { return dropped_; }
    const std::vector<Diagnostic>& all() const { return all_; }
    void sort_by_position();

private:
    std::vector<Diagnostic> all_;
    Diagnostic discarded_{};
    size_t errors_ = 0;
    size_t dropped_ = 0;
};

}  // namespace rk
