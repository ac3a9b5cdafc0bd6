#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace rk::test {

/// One way to write a symbol. README.md gives the notation.
struct Form {
    std::string pattern;
    unsigned weight = 0;
    bool is_leaf = false;
    bool is_risky = false;
    std::string text;

    /// From a line such as `3. text`.
    static Form parse(std::string_view pattern, std::string_view line);
};

/// What `$X` stands for.
struct Binding {
    char letter;
    std::string text;
};

/// The bindings that make `pattern` equal to `symbol`, if there are any.
std::optional<std::vector<Binding>> match(std::string_view pattern, std::string_view symbol);

/// The forms of one kind of program.
class Grammar {
public:
    /// Reads tests/differential/NAME.forms.
    explicit Grammar(const std::string& name);

    const std::vector<const Form*>& forms_for(const std::string& symbol);

private:
    std::vector<Form> forms_;
    std::unordered_map<std::string, std::vector<const Form*>> by_symbol_;
};

}  // namespace rk::test
