#include "dialects/reckon/semantics.h"

#include "check/library.h"
#include "dialects/reckon/tables.h"

namespace rk::dialects {
namespace {
namespace script {

class Semantics : public check::Language {
public:
    explicit Semantics(const ir::TypeTable& types) : money_(types.money) {
        rules = {.library = {{"Operators", reckon_operators()}},
                 .truth = types.boolean,
                 .functions_are_values = true,
                 .may_shadow_builtins = true,
                 .has_fixed_parameters = true,
                 .has_uniform_calls = true,
                 .checks_results = true,
                 .warns_of_lost_changes = true};
        for (check::Topic& topic : check::runtime_topics()) {
            topic.intrinsics = reckon_intrinsics(topic.name);
            rules.library.push_back(topic);
        }
        for (const Type* type : {types.boolean, types.integer, types.decimal, types.floating, types.money,
                                 types.currency, types.date, types.period, types.vec2, types.vec3,
                                 types.matrix, types.string, types.rate, types.parts})
            rules.types.push_back({type->name, type});
    }

    std::optional<int> conversion_cost(Shape from, const Type* to) const override {
        const Kind kind = from.type->kind;
        if (kind == Kind::Int && (to->is(Kind::Decimal) || to->is(Kind::Float))) return 2;
        if (kind == Kind::Decimal && from.is_literal && to->is(Kind::Float)) return 3;
        if (kind == Kind::Currency && to->is(Kind::String)) return 2;
        if (kind == Kind::Money && to == money_) return 1;
        if (from.type == money_ && to->is(Kind::Money)) return 4;
        return std::nullopt;
    }

    Value convert(Emitter& emit, const Value& value, const Type* to) const override {
        if (to->is(Kind::String)) return emit.call_runtime("string", {value});
        if (to->is(Kind::Money)) return convert_money(emit, value, to);
        if (to->is(Kind::Float) && value.is(Kind::Decimal))
            return value.as_float ? emit.float_value(*value.as_float) : emit.call_runtime("float", {value});
        Value result = emit.operation(to->is(Kind::Float) ? Op::IntToFloat : Op::IntToDec, to, value.words);
        result.is_literal = value.is_literal;
        result.as_float = value.as_float;
        return result;
    }

    const Type* common_type(const Type* a, const Type* b) const override {
        return a->is(Kind::Money) && b->is(Kind::Money) ? money_ : nullptr;
    }

    void discard(Emitter& emit, const Value& value) const override {
        if (value.is(Kind::Void) || value.has_effect || value.callee == "input") return;
        const bool starts_with_sign = emit.source_of(value).starts_with('-');
        Diagnostic& error = emit.report(value.span, Code::unused_value, name_of(value.type));
        if (starts_with_sign)
            error.suggest("to go on from the line above, end that line with the operator");
        else if (!value.callee.empty())
            error.suggest(fmt::format("`{}` changes nothing: it gives a new value, to assign or to print",
                                      value.callee));
        else if (!emit.function.name.starts_with('<'))
            error.suggest("`return` it, print it, or give it a name with `let`");
    }

    std::optional<Value> inline_builtin(Emitter& emit, const Use& use) const override {
        return inline_reckon_builtin(emit, use);
    }

    std::string advise_on_name(Code problem, std::string_view name) const override {
        return advise_on_reckon_name(problem, name);
    }
    std::string advise_on_field(const Type* owner, std::string_view name) const override {
        return advise_on_reckon_field(owner, name);
    }
    std::string advise_on_mismatch(Emitter& emit, const Value& found, const Type* wanted) const override {
        return advise_on_reckon_mismatch(emit, found, wanted);
    }
    std::string advise_on_operands(Emitter& emit, std::string_view name,
                                   std::span<const Value> operands) const override {
        return advise_on_reckon_operands(emit, name, operands);
    }

private:
    static Value convert_money(Emitter& emit, const Value& value, const Type* to) {
        const Value currency =
            emit.currency_value(to->currency.value_or(value.type->currency.value_or(Currency{})));
        if (!to->currency) return emit.make(to, {value.words[0], value.words[1], currency.word()});
        emit.when(emit.compare(Condition::NotEqual, value.words[2], currency.word()), [&] {
            emit.call_runtime("$wrong_currency", {value, currency});
        });
        return value.as(to);
    }

    const Type* money_;
};

}  // namespace script
}  // namespace

std::unique_ptr<check::Language> reckon_language(Setup& setup) {
    return std::make_unique<script::Semantics>(setup.context.types);
}

}  // namespace rk::dialects
