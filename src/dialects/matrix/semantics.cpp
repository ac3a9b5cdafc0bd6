// Every value is a matrix. Those that are known to be 1×1 are kept as plain numbers.

#include "dialects/matrix/semantics.h"

#include "dialects/common/operators.h"
#include "dialects/matrix/builtins.h"

namespace rk::dialects {
namespace {
namespace matrix {

Value lower_equality(Emitter& emit, const Use& use) {
    return emit.truth(compare_deeply(emit, condition_of(use.name), use[0], use[1]));
}

Value lower_order(Emitter& emit, const Use& use) {
    return emit.call(use.name, {emit.call(".determinant", {use[0]}), emit.call(".determinant", {use[1]})});
}

Value print_line(Emitter& emit, const Value& value) {
    if (value.is(Kind::String))
        emit.call_runtime("$write", {value});
    else
        emit.call("$write", {value});
    emit.write("\n");
    return emit.nothing();
}

Value lower_print_line(Emitter& emit, const Use& use) {
    return print_line(emit, use[0]);
}

constexpr Intrinsic intrinsics[] = {
    {"+ - * /(a: number, b: number) -> number", lower_arithmetic},
    {"-(a: number) -> number", lower_negation},
    {"== != < <= > >=(a: number, b: number) -> number", lower_comparison},
    {"== !=(a: matrix, b: matrix) -> number", lower_equality},
    {"< <= > >=(a: matrix, b: matrix) -> number", lower_order},
    {"$condition(a: number) -> bool", lower_is_not_zero},
    {"print(m: matrix)", lower_print_line, "Writes a row a line."},
    {"printf(text: string)", lower_print_line, "Writes the text and a newline."},
};

class Semantics : public check::Language {
public:
    explicit Semantics(const ir::TypeTable& types) {
        rules = {.library = {{"matrix", intrinsics, matrix_dialect_builtins()}},
                 .types = {{"number", types.floating}},
                 .truth = types.floating,
                 .dynamic = types.matrix,
                 .entries = {"main"}};
    }

    std::optional<int> conversion_cost(Shape from, const Type* to) const override {
        if (from.type->is(Kind::Float) && to->is(Kind::Matrix)) return 1;
        if (from.type->is(Kind::Matrix) && to->is(Kind::Float)) return 4;
        return std::nullopt;
    }

    Value convert(Emitter& emit, const Value& value, const Type* to) const override {
        return emit.call(to->is(Kind::Matrix) ? "$matrix" : "$number", {value});
    }

    Value default_value(Emitter& emit, const Type* /*type*/) const override { return emit.float_value(0); }

    void discard(Emitter& emit, const Value& value) const override {
        if (value.callee == "determinant") print_line(emit, value);
    }

    std::string advise_on_name(Code problem, std::string_view name) const override {
        if (problem != Code::unknown_function) return {};
        if (name == "determinant" || name == "getValue" || name == "setValue")
            return fmt::format("it is a method: write `m.{}(...)`", name);
        return {};
    }
};

}  // namespace matrix
}  // namespace

std::unique_ptr<check::Language> matrix_language(Setup& setup) {
    return std::make_unique<matrix::Semantics>(setup.context.types);
}

}  // namespace rk::dialects
