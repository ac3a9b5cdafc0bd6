// A value is one, two or three 32-bit ints. Where the checker cannot tell which, the value is `dynamic`: the
// count of its ints, 0 for a call that yielded nothing, and then room for three.

#include "dialects/simpl/semantics.h"

#include "dialects/common/console.h"

namespace rk::dialects {
namespace {
namespace simpl {

constexpr int bits = 32;
constexpr std::string_view type_names[] = {"nothing", "int", "vec2d", "vec3d"};

std::string value_text(runtime::View dynamic) {
    std::string text;
    for (int64_t i = 1; i <= dynamic.integer(); ++i)
        text += fmt::format("{}{}", i == 1 ? "[" : ", ", static_cast<int64_t>(dynamic.words[i]));
    return text + "]";
}

void fail_on_operands(runtime::Call& call) {
    std::vector<std::string> operands;
    for (const runtime::View operand : {call[1], call[2]})
        if (operand.integer() != 0)
            operands.push_back(fmt::format("the {} {}", type_names[operand.integer()], value_text(operand)));
    const std::string_view name = call[0].text();
    raise(Code::wrong_operand_types, name == "$condition" ? fmt::format("use {} as a condition", operands[0])
                                     : name == "[]"
                                         ? fmt::format("use {} as an element of a vector", operands[0])
                                         : check::describe_operation(name, operands));
}

/// A type error is one only if its code runs.
Value reject(Emitter& emit, std::string_view name, const Value& a, const Value& b) {
    return emit.call("$reject", {emit.text(name), a, b});
}

const Type* type_of_size(const Emitter& emit, size_t size) {
    return emit.language.find_type(type_names[size]);
}

/// Lets `lower` work on a value whose type is known, once for each type that it may have.
Value dispatch(Emitter& emit, const Value& value, const Type* result,
               const std::function<Value(const Value&)>& lower, size_t size = 1) {
    if (value.type != emit.language.rules.dynamic) return lower(value);
    const auto as_this_size = [&] { return lower(value.part(type_of_size(emit, size), 1)); };
    if (size == 3) return as_this_size();
    return emit.choose(emit.compare(Condition::Equal, value.word(), emit.integer(static_cast<int64_t>(size))),
                       result, as_this_size, [&] { return dispatch(emit, value, result, lower, size + 1); });
}

Value dispatch_both(Emitter& emit, const Use& use, const Type* result,
                    Value (*lower)(Emitter&, std::string_view, const Value&, const Value&)) {
    return dispatch(emit, use[0], result, [&](const Value& a) {
        return dispatch(emit, use[1], result, [&](const Value& b) { return lower(emit, use.name, a, b); });
    });
}

Value arithmetic(Emitter& emit, std::string_view name, const Value& a, const Value& b) {
    const bool a_is_int = a.is(Kind::Int);
    const bool b_is_int = b.is(Kind::Int);
    if (name == "$x") {
        if (a.type != b.type || a_is_int) return reject(emit, name, a, b);
        return emit.make(a.words.size() == 2 ? emit.types.integer : a.type, cross_product(emit, a, b, bits));
    }
    const bool scales = (name == "*" && (a_is_int || b_is_int)) || (name == "/" && b_is_int);
    if (a.type != b.type && !scales) return reject(emit, name, a, b);

    Value result = emit.make(a_is_int ? b.type : a.type, {});
    for (size_t i = 0; i < result.type->size(); ++i)
        result.words.push_back(
            calculate(emit, name, a.words[a_is_int ? 0 : i], b.words[b_is_int ? 0 : i], bits));
    if (name != "*" || scales) return result;
    Register dot = result.word();
    for (size_t i = 1; i < result.words.size(); ++i) dot = calculate(emit, "+", dot, result.words[i], bits);
    return emit.make(emit.types.integer, {dot});
}

Value relation(Emitter& emit, std::string_view name, const Value& a, const Value& b) {
    const Condition condition = condition_of(name);
    if (a.is(Kind::Int) && b.is(Kind::Int)) return emit.truth(emit.compare(condition, a.word(), b.word()));
    if (name != "==" && name != "!=") return reject(emit, name, a, b);
    return a.type == b.type ? emit.truth(compare_words(emit, condition, a, b))
                            : emit.integer_value(name == "!=" ? 1 : 0);
}

Value require_int(Emitter& emit, std::string_view name, const Value& value) {
    const Value checked = dispatch(emit, value, emit.types.integer, [&](const Value& known) {
        return known.is(Kind::Int) ? known : reject(emit, name, known, emit.nothing());
    });
    return emit.convert(checked, emit.types.integer);
}

Value lower_operator(Emitter& emit, const Use& use) {
    return dispatch_both(emit, use, emit.language.rules.dynamic, arithmetic);
}

Value lower_relation(Emitter& emit, const Use& use) {
    return dispatch_both(emit, use, emit.types.integer, relation);
}

Value lower_minus(Emitter& emit, const Use& use) {
    return dispatch(emit, use[0], emit.language.rules.dynamic, [&](const Value& known) {
        Value result = known.as(known.type);
        for (Register& word : result.words) word = negate(emit, word, bits);
        return result;
    });
}

Value lower_vector(Emitter& emit, const Use& use) {
    Value vector = emit.make(use.result, {});
    for (const Value& element : use.arguments)
        vector.words.push_back(require_int(emit, use.name, element).word());
    return vector;
}

Value lower_condition(Emitter& emit, const Use& use) {
    return lower_is_not_zero(emit, {use.name, {require_int(emit, use.name, use[0])}});
}

constexpr Intrinsic intrinsics[] = {
    {"+ - * / % $x(a: any, b: any) -> any", lower_operator},
    {"== != < <= > >=(a: any, b: any) -> int", lower_relation},
    {"-(a: any) -> any", lower_minus},
    {"[](a: any, b: any) -> vec2d", lower_vector},
    {"[](a: any, b: any, c: any) -> vec3d", lower_vector},
    {"$condition(a: any) -> bool", lower_condition},
    {"$text(a: string) -> string", lower_identity},
    {"print $write(values: any...)", lower_print},
};

constexpr ir::Builtin builtins[] = {
    {"$text(a: dynamic) -> string", "", "", [](runtime::Call& call) { call.give_text(value_text(call[0])); }},
    {"$reject(operation: string, a: dynamic, b: dynamic) -> never", "", "", fail_on_operands},
    {"$reject_nothing(function: string) -> never", "", "",
     [](runtime::Call& call) { raise(Code::yields_nothing, call[0].text()); }},
};

class Semantics : public check::Language {
public:
    explicit Semantics(ir::TypeTable& types) {
        const auto ints = [&](std::string_view name, size_t count) -> check::TypeName {
            return {name,
                    types.make_struct(std::string(name), std::vector<ir::Field>(count, {"", types.integer}))};
        };
        rules = {.library = {{"simpl", intrinsics, builtins}},
                 .types = {{"int", types.integer}, ints("vec2d", 2), ints("vec3d", 3), ints("dynamic", 4)},
                 .truth = types.integer,
                 .entries = {"main"}};
        rules.dynamic = find_type("dynamic");
    }

    std::optional<int> conversion_cost(Shape from, const Type* to) const override {
        return to == rules.dynamic && !from.type->is(Kind::String) ? std::optional(1) : std::nullopt;
    }

    Value convert(Emitter& emit, const Value& value, const Type* to) const override {
        Value result = emit.zero(to);
        result.words[0] = emit.integer(value.type->size());
        std::copy(value.words.begin(), value.words.end(), result.words.begin() + 1);
        return result;
    }

    Value use(Emitter& emit, Value value) const override {
        const auto reject_nothing = [&] { return emit.call("$reject_nothing", {emit.text(value.callee)}); };
        if (value.is(Kind::Void)) return reject_nothing();
        if (value.type == rules.dynamic && !value.callee.empty())
            emit.when(emit.negation(value.word()), reject_nothing);
        return value;
    }

    std::string advise_on_name(Code problem, std::string_view name) const override {
        if (problem != Code::unknown_name || !name.empty()) return {};
        return "`:=` declares a variable, which lasts to the end of its block";
    }

    /// What `main` yields is always printed.
    void conclude(Emitter& emit, const Value& result, bool /*is_asked_for*/) const override {
        const auto print = [&] { Language::conclude(emit, result, true); };
        if (result.type == rules.dynamic)
            emit.when(result.word(), print);
        else
            print();
    }
};

}  // namespace simpl
}  // namespace

std::unique_ptr<check::Language> simpl_language(Setup& setup) {
    return std::make_unique<simpl::Semantics>(setup.context.types);
}

}  // namespace rk::dialects
