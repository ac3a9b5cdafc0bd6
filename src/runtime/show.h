#pragma once

#include <string>

#include "runtime/call.h"

/// Values as Reckon prints them. A value may share its parts, so its text can be far larger than it is: these
/// poll the guard, and charge it for the text while they make it.
namespace rk::runtime {

/// As `print` shows it: a string is bare, but quoted inside another value.
std::string show(Context& context, View value);
/// As a list shows it: a string is quoted and escaped.
std::string show_quoted(Context& context, View value);
/// Quoted, and cut short to suit a diagnostic.
std::string show_excerpt(Context& context, View value);
/// Writes what show() gives to the program's output, a piece at a time.
void write_value(Context& context, View value);

/// The shortest digits that read back: `2.5`, `3`, `0.00001`, `1e+21`. Zero has no sign.
std::string show_float(double value);

/// An int's digits, without an allocation.
class IntText {
public:
    explicit IntText(int64_t value);
    std::string_view view() const { return {digits_, length_}; }

private:
    char digits_[20];
    size_t length_;
};

}  // namespace rk::runtime
