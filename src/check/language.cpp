#include "check/language.h"

#include "check/emitter.h"

namespace rk::check {

Value Language::convert(Emitter& emit, const Value& value, const Type* to) const {
    return emit.operation(to->is(Kind::Float) ? Op::IntToFloat : Op::FloatToInt, to, value.words);
}

Value Language::default_value(Emitter& emit, const Type* type) const {
    if (type == nullptr) return emit.nothing();
    return type->is(Kind::String) ? emit.text("") : emit.zero(type);
}

Value Language::use(Emitter& emit, Value value) const {
    if (!value.is(Kind::Void)) return value;
    Diagnostic& error = emit.report(value.span, Code::no_value);
    if (!value.callee.empty()) error.suggest(fmt::format("`{}` returns nothing", value.callee));
    return emit.unknown();
}

void Language::conclude(Emitter& emit, const Value& result, bool is_asked_for) const {
    if (!is_asked_for || result.is(Kind::Void)) return;
    emit.call("$write", {result});
    emit.write("\n");
}

std::string_view Language::name_of(const Type* type) const {
    for (const TypeName& entry : rules.types)
        if (entry.type == type) return entry.name;
    return type->name;
}

const Type* Language::find_type(std::string_view name) const {
    for (const TypeName& entry : rules.types)
        if (entry.name == name) return entry.type;
    return nullptr;
}

std::string describe_operation(std::string_view name, std::span<const std::string> operands) {
    const std::string& a = operands[0];
    if (name == "$amount") return fmt::format("make an amount of money from {}", a);
    if (name[0] == '$') name.remove_prefix(1);
    if (operands.size() == 1) {
        if (name == "-") return "negate " + a;
        return fmt::format("use `{}` on {}", name, a);
    }
    const std::string& b = operands[1];
    if (name == "+") return fmt::format("add {} to {}", b, a);
    if (name == "-") return fmt::format("subtract {} from {}", b, a);
    if (name == "*") return fmt::format("multiply {} by {}", a, b);
    if (name == "/" || name == "//") return fmt::format("divide {} by {}", a, b);
    if (name == "^") return fmt::format("raise {} to the power of {}", a, b);
    if (name == "in") return fmt::format("look for {} in {}", a, b);
    if (name == "to" && operands.size() == 2) return fmt::format("convert {} to {}", a, b);
    if (name == "==" || name == "!=" || name[0] == '<' || name[0] == '>')
        return fmt::format("compare {} with {}", a, b);
    if (operands.size() == 3) return fmt::format("use `{}` on {}, {} and {}", name, a, b, operands[2]);
    return fmt::format("use `{}` on {} and {}", name, a, b);
}

}  // namespace rk::check
