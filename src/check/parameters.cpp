#include "check/parameters.h"

#include <algorithm>

#include "check/spelling.h"

namespace rk::check {
namespace {

std::string count_arguments(std::span<const ParameterName> parameters) {
    const bool is_exact = std::ranges::none_of(parameters, &ParameterName::has_default);
    return fmt::format("{}{} argument{}", is_exact ? "" : "at most ", parameters.size(),
                       parameters.size() == 1 ? "" : "s");
}

Diagnostic unknown_label(std::string_view callee, std::span<const ParameterName> parameters,
                         std::string_view label) {
    Spelling spelling(label);
    std::string names;
    for (const ParameterName& parameter : parameters) {
        spelling.offer(parameter.name);
        names += fmt::format("{}`{}`", names.empty() ? "it has " : ", ", parameter.name);
    }
    return describe(Code::unknown_argument, callee, label).suggest(spelling.hint(names));
}

}  // namespace

std::variant<Arrangement, Diagnostic> arrange(std::string_view callee,
                                              std::span<const ParameterName> parameters,
                                              const Arguments& arguments) {
    Arrangement arrangement(parameters.size());
    for (size_t index = 0; index < arguments.values.size(); ++index) {
        const auto at_argument = [&](Diagnostic problem) {
            problem.span = arguments.values[index].span;
            return problem;
        };
        size_t position = index;
        if (const std::string_view label = arguments.label(index); !label.empty()) {
            position = std::ranges::find(parameters, label, &ParameterName::name) - parameters.begin();
            if (position == parameters.size()) return at_argument(unknown_label(callee, parameters, label));
        } else if (position >= parameters.size()) {
            return at_argument(
                describe(Code::extra_argument, callee, count_arguments(parameters), arguments.values.size()));
        }
        if (arrangement[position])
            return at_argument(describe(Code::repeated_argument, callee, parameters[position].name));
        arrangement[position] = index;
    }
    for (size_t position = 0; position < parameters.size(); ++position)
        if (!arrangement[position] && !parameters[position].has_default)
            return describe(Code::missing_argument, callee, parameters[position].name);
    return arrangement;
}

}  // namespace rk::check
