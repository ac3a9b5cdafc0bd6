#include "runtime/execution.h"

#include <cmath>

#include "ir/op_info.h"
#include "runtime/call.h"

namespace rk::runtime {
namespace {

using ir::Op;

[[noreturn]] void raise_integer_fault(Op op, int64_t width, const Word* operands) {
    const auto operand = [&](size_t index) { return static_cast<int64_t>(operands[index]); };
    const int64_t largest = width == 32 ? INT32_MAX : INT64_MAX;
    if (op == Op::Neg) raise(Code::integer_overflow, fmt::format("-({})", operand(0)), -largest - 1, largest);

    constexpr std::string_view signs[] = {"+", "-", "*", "/", "%", "//", "%"};  // from Add to FloorMod
    const std::string operation = fmt::format(
        "{} {} {}", operand(0), signs[static_cast<int>(op) - static_cast<int>(Op::Add)], operand(1));
    if (op >= Op::Div && operand(1) == 0) raise(Code::zero_divisor, operation);
    raise(Code::integer_overflow, operation, -largest - 1, largest);
}

/// The operators of Decimal word their own errors.
void repeat_decimal_operation(Op op, int64_t places, const Word* operands) {
    const auto decimal = [&](size_t index) {
        return Decimal::from_words(operands[index], operands[index + 1]);
    };
    switch (op) {
        case Op::DecAdd: decimal(0) + decimal(2); break;
        case Op::DecSub: decimal(0) - decimal(2); break;
        case Op::DecMul: decimal(0) * decimal(2); break;
        case Op::DecDiv: decimal(0) / decimal(2); break;
        case Op::DecMulInt: decimal(0) * static_cast<int64_t>(operands[2]); break;
        case Op::DecDivInt: decimal(0) / static_cast<int64_t>(operands[2]); break;
        case Op::DecRound: round(decimal(0), places, Rounding::HalfUp); break;
        default: break;
    }
}

[[noreturn]] void raise_fault(Op op, ir::Immediate immediate, const Word* operands) {
    const auto integer = [&](size_t index) { return static_cast<int64_t>(operands[index]); };
    const auto floating = [&] {
        const double value = std::bit_cast<double>(operands[0]);
        return std::isnan(value) ? std::abs(value) : value;  // a NaN's sign depends on how it was computed
    };
    if (ir::info(op).immediate == ir::ImmediateKind::Width)
        raise_integer_fault(op, immediate.value, operands);
    switch (op) {
        case Op::FDiv: raise(Code::zero_divisor, fmt::format("{} / 0", floating()));
        case Op::FSqrt:
            raise(Code::outside_domain, fmt::format("sqrt({})", floating()), "the number is negative");
        case Op::FloatToInt:
            if (!std::isfinite(floating())) raise(Code::float_not_finite, floating(), "an int");
            raise(Code::integer_overflow, fmt::format("int({})", floating()), INT64_MIN, INT64_MAX);
        case Op::CheckIndex: raise(Code::index_out_of_range, integer(1), as_object(operands[0])->length);
        case Op::CheckCell: {
            const Object* matrix = as_object(operands[0]);
            raise(Code::cell_out_of_range, integer(1), integer(2), matrix->rows(), matrix->columns());
        }
        default: repeat_decimal_operation(op, immediate.value, operands);
    }
    throw std::logic_error(fmt::format("{} has no reason to fault", ir::info(op).name));
}

/// Returns only if `failure` is an error of the program; anything else goes on to the host as it is.
Diagnostic diagnose(const std::exception_ptr& failure) {
    try {
        std::rethrow_exception(failure);
    } catch (Error& error) {
        return std::move(error.diagnostic);
    } catch (const std::bad_alloc&) {
    } catch (const std::length_error&) {
    }
    return describe(Code::out_of_memory, "the machine has no more to give");
}

}  // namespace

template <typename Action>
bool Execution::attempt(Action action) noexcept {
    try {
        action();
        return true;
    } catch (...) {
        failure_ = std::current_exception();
        return false;
    }
}

bool Execution::call_builtin(const ir::BuiltinCall& call, const Word* arguments, Word* results,
                             Span span) noexcept {
    context.call_span = span;
    Call invocation(context, call, arguments, results);
    return attempt([&] { call.builtin->code(invocation); });
}

Object* Execution::make_list(const Type* list_type, int64_t length) noexcept {
    Object* list = nullptr;
    attempt([&] { list = context.heap.make_list(list_type, length); });
    return list;
}

Object* Execution::unique(Object* object) noexcept {
    return attempt([&] { object = context.heap.unique(object); }) ? object : nullptr;
}

Object* Execution::append(Object* list) noexcept {
    if (!attempt([&] { list = context.heap.reserve(list, 1); })) return nullptr;
    ++list->length;
    return list;
}

void Execution::fault(Op op, ir::Immediate immediate, const Word* operands) noexcept {
    attempt([&] { raise_fault(op, immediate, operands); });
}

void Execution::trip() noexcept {
    attempt([&] { context.guard.trip(); });
}

void Execution::unwind(const ir::Module& module, ir::SiteId site) noexcept {
    for (; site != ir::Site::not_inlined; site = module.sites[site].inlined_at) {
        const Place place = {&module.functions[module.sites[site].function].name, module.sites[site].span};
        if (!position_) position_ = place.span;
        if (place.function->empty()) continue;
        place_of(depth_++) = place;
    }
}

void Execution::finish() {
    if (!failure_) return;
    Diagnostic diagnostic = diagnose(failure_);
    if (!diagnostic.span) diagnostic.span = position_;
    diagnostic.frames_left_out = depth_ > 2 * frames_kept ? depth_ - 2 * frames_kept : 0;
    for (size_t frame = 0; frame < depth_; ++frame) {
        if (frame == frames_kept) frame += diagnostic.frames_left_out;
        const Place& place = place_of(frame);
        diagnostic.stack.push_back({*place.function, place.span});
    }
    throw Error(std::move(diagnostic));
}

}  // namespace rk::runtime
