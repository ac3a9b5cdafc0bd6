#include "dialects/common/console.h"

#include <cctype>
#include <cmath>
#include <istream>

#include "base/limits.h"

namespace rk::dialects {

std::string float_text(double value) {
    return std::isnan(value) ? "nan" : fmt::format("{:.15g}", value);
}

void give_float_text(runtime::Call& call) {
    call.give_text(float_text(call[0].floating()));
}

std::string scan_word(runtime::Context& context, std::string_view function, std::string_view wanted) {
    context.flush();
    std::string word;
    for (int next = context.input.get(); next != std::istream::traits_type::eof();
         next = context.input.get()) {
        context.guard.poll();
        if (std::isspace(next) != 0 && !word.empty()) break;
        if (std::isspace(next) == 0) word += static_cast<char>(next);
        if (word.size() > limits::quoted_bytes) reject_word(function, wanted, word);
    }
    context.guard.poll();
    if (word.empty()) raise(Code::unexpected_input, function, wanted, "its end");
    return word;
}

void reject_word(std::string_view function, std::string_view wanted, std::string_view word) {
    raise(Code::unexpected_input, function, wanted, "`" + excerpt(word) + "`");
}

Value lower_print(Emitter& emit, const Use& use) {
    for (const Value& value : use.arguments) emit.call_runtime("$write", {emit.call("$text", {value})});
    return emit.nothing();
}

Value lower_concatenation(Emitter& emit, const Use& use) {
    return emit.call_runtime("+", {emit.call("$text", {use[0]}), emit.call("$text", {use[1]})});
}

Value lower_plain_text(Emitter& emit, const Use& use) {
    return emit.call_runtime("string", {use[0]});
}

}  // namespace rk::dialects
