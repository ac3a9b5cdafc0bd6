#include "dialects/cmm/semantics.h"

#include <charconv>
#include <cmath>

#include "dialects/common/console.h"

namespace rk::dialects {
namespace {
namespace cmm {

template <typename Number>
Number scan(runtime::Context& context, std::string_view function, std::string_view wanted) {
    const std::string word = scan_word(context, function, wanted);
    const char* start = word.data() + (word.starts_with('+') && !word.starts_with("+-") ? 1 : 0);
    const char* end = word.data() + word.size();
    Number number{};
    const std::from_chars_result read = std::from_chars(start, end, number);
    if (read.ec == std::errc::result_out_of_range)
        reject_word(function, fmt::format("{} that fits in 64 bits", wanted), word);
    if (read.ec != std::errc() || read.ptr != end || !std::isfinite(number))
        reject_word(function, wanted, word);
    return number;
}

void float_remainder(runtime::Call& call) {
    const double dividend = call[0].floating();
    if (call[1].floating() == 0) raise(Code::zero_divisor, fmt::format("{} % 0", float_text(dividend)));
    call.give.floating(std::fmod(dividend, call[1].floating()));
}

Value lower_truncation(Emitter& emit, const Use& use) {
    return emit.operation(Op::FloatToInt, use.result, use[0].words);
}

constexpr Intrinsic intrinsics[] = {
    {"+ - * / %(a: int, b: int) -> int", lower_arithmetic},
    {"+ - * /(a: double, b: double) -> double", lower_arithmetic},
    {"-(a: int) -> int", lower_negation},
    {"-(a: double) -> double", lower_negation},
    {"== != < <= > >=(a: int, b: int) -> int", lower_comparison},
    {"== != < <= > >=(a: double, b: double) -> int", lower_comparison},
    {"(int)(a: int) -> int", lower_identity},
    {"(int)(a: double) -> int", lower_truncation},
    {"(double)(a: double) -> double", lower_identity},
    {"+(a: string, b: any) -> string", lower_concatenation},
    {"+(a: any, b: string) -> string", lower_concatenation},
    {"$condition(a: int) -> bool", lower_is_not_zero},
    {"$text(a: string) -> string", lower_identity},
    {"$text(a: int) -> string", lower_plain_text},
    {"$write(value: any)", lower_print},
    {"print(value: any)", lower_print, "Writes the value, and no newline."},
};

constexpr ir::Builtin builtins[] = {
    {"%(a: double, b: double) -> double", "", "", float_remainder},
    {"$text(a: double) -> string", "", "", give_float_text},
    {"scan() -> int", "Reads an int from the input.", "",
     [](runtime::Call& call) { call.give.integer(scan<int64_t>(call.context, "scan", "an int")); }},
    {"scanf() -> double", "Reads a double from the input.", "",
     [](runtime::Call& call) { call.give.floating(scan<double>(call.context, "scanf", "a number")); }},
};

class Semantics : public check::Language {
public:
    explicit Semantics(const ir::TypeTable& types) {
        rules = {.library = {{"cmm", intrinsics, builtins}},
                 .types = {{"int", types.integer}, {"double", types.floating}, {"void", types.nothing}},
                 .truth = types.integer,
                 .entries = {"main"},
                 .entry_gives_status = true};
    }

    std::optional<int> conversion_cost(Shape from, const Type* to) const override {
        return from.type->is(Kind::Int) && to->is(Kind::Float) ? std::optional(1) : std::nullopt;
    }

    std::string advise_on_mismatch(Emitter& emit, const Value& found, const Type* wanted) const override {
        if (!found.is(Kind::Float)) return {};
        if (wanted->is(Kind::Bool)) return advise_on_number_as_condition(emit, found);
        return wanted->is(Kind::Int) ? "`(int)` converts a double, and drops its fraction" : "";
    }
};

}  // namespace cmm
}  // namespace

std::unique_ptr<check::Language> cmm_language(Setup& setup) {
    return std::make_unique<cmm::Semantics>(setup.context.types);
}

}  // namespace rk::dialects
