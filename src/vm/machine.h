#pragma once

#include <bit>
#include <cstring>

#include "ir/arithmetic.h"
#include "ir/op_info.h"
#include "runtime/map.h"
#include "values/decimal.h"
#include "vm/interpreter.h"

/// All of the machine is inlined into interpret(), where its members become registers.
#ifdef __NO_INLINE__
#define INLINE
#else
#define INLINE [[gnu::always_inline]]
#endif

namespace rk::vm {

using ir::Condition;
using ir::Op;
using ir::Word;

enum Form { Slot, Constant };
enum Place { Field, Item, Part, Global };

/// What each step does. A step reads its operands in the order that steps.def gives.
class Machine {
public:
    INLINE explicit Machine(Thread& thread)
        : thread_(thread),
          next_(thread.next),
          frame_(thread.frame),
          frame_limit_(thread.stack.limit()),
          globals_(thread.execution.context.globals.data()),
          guard_(thread.execution.context.guard) {}

    INLINE Unit peek() const { return *next_; }
    INLINE Unit unit() { return *next_++; }
    INLINE Outcome leave(Outcome outcome) {
        thread_.next = next_;
        thread_.frame = frame_;
        return outcome;
    }

    template <Form From>
    INLINE Outcome move() {
        return give(read<Word, From>());
    }

    template <Form Left, Form Right, Op Operation, int Width>
    INLINE Outcome integer() {
        const auto a = read<int64_t, Left>(), b = read<int64_t, Right>();
        int64_t result;
        if (!ir::compute_integer(Operation, Width, a, b, result)) [[unlikely]]
            return fault(a, b);
        return give(result);
    }

    INLINE Outcome negate() {
        const auto a = read<int64_t>();
        int64_t result;
        return ir::compute_integer(Op::Neg, unit(), a, 0, result) ? give(result) : fault(a);
    }

    template <typename Number>
    INLINE Outcome compare() {
        const auto a = read<Number>(), b = read<Number>();
        return give(Word{ir::holds(static_cast<Condition>(unit()), a, b)});
    }

    INLINE Outcome is_null() { return give(Word{read<Word>() == 0}); }

    template <Form Left, Form Right, Op Operation>
    INLINE Outcome floating() {
        const auto a = read<double, Left>(), b = read<double, Right>();
        double result;
        if (!ir::compute_float(Operation, a, b, result)) [[unlikely]]
            return fault(a, b);
        return give(result);
    }

    template <Op Operation>
    INLINE Outcome float_function() {
        const auto a = read<double>();
        double result;
        return ir::compute_float(Operation, a, 0, result) ? give(result) : fault(a);
    }

    INLINE Outcome int_to_float() { return give(static_cast<double>(read<int64_t>())); }
    INLINE Outcome float_to_int() {
        const auto a = read<double>();
        int64_t result;
        return ir::truncate(a, result) ? give(result) : fault(a);
    }

    template <Op Operation>
    INLINE Outcome decimal() {
        const auto a = read<Decimal>();
        Decimal result;
        if constexpr (Operation == Op::DecRound) {
            if (!try_round(a, static_cast<int>(unit()), result)) return fault(a.low(), a.high());
        } else if constexpr (Operation == Op::DecMulInt || Operation == Op::DecDivInt) {
            const auto b = read<int64_t>();
            if (!(Operation == Op::DecMulInt ? try_multiply(a, b, result) : try_divide(a, b, result)))
                return fault(a.low(), a.high(), b);
        } else {
            const auto b = read<Decimal>();
            const bool fits =
                Operation == Op::DecAdd   ? !__builtin_add_overflow(a.units, b.units, &result.units)
                : Operation == Op::DecSub ? !__builtin_sub_overflow(a.units, b.units, &result.units)
                : Operation == Op::DecMul ? try_multiply(a, b, result)
                                          : try_divide(a, b, result);
            if (!fits) return fault(a.low(), a.high(), b.low(), b.high());
        }
        return give(result);
    }

    INLINE Outcome int_to_decimal() { return give(Decimal::from_int(read<int64_t>())); }

    INLINE Outcome make_list() {
        const auto length = read<int64_t>();
        return give_object(thread_.execution.make_list(read<const ir::Type*, Constant>(), length));
    }

    INLINE Outcome unique() {
        Object* object = read<Object*>();
        if (object->references != 1) [[unlikely]]
            return give_object(thread_.execution.unique(object));
        return give(object);
    }

    INLINE Outcome append() {
        Object* list = read<Object*>();
        if (list->references == 1 && list->length < list->capacity) [[likely]]
            ++list->length;
        else if (list = thread_.execution.append(list); list == nullptr)
            return Outcome::Failed;
        give(list);
        return give(list->length - 1);
    }

    INLINE Outcome length() { return give(read<Object*>()->length); }

    template <Form Index>
    INLINE Outcome check_index() {
        const auto index = read<Word, Index>();
        const Object* object = read<Object*>();
        if (index >= static_cast<Word>(object->length)) [[unlikely]]
            return fault(object, index);
        return Outcome::Continued;
    }

    INLINE Outcome check_cell() {
        const Object* matrix = read<Object*>();
        const auto row = read<Word>(), column = read<Word>(), columns = static_cast<Word>(matrix->columns());
        if (row >= static_cast<Word>(matrix->rows()) || column >= columns) [[unlikely]]
            return fault(matrix, row, column);
        return give(row * columns + column);
    }

    INLINE Outcome find() {
        const Object* map = read<Object*>();
        return give(runtime::find_word_in_map(map, read<Word>()));
    }

    INLINE Outcome retain() {
        runtime::retain(read<Object*>());
        return Outcome::Continued;
    }
    INLINE Outcome release() {
        thread_.execution.context.heap.release(read<Object*>());
        return Outcome::Continued;
    }

    template <Place From>
    INLINE Outcome load() {
        return give(place<From>());
    }
    template <Form Value, Place To>
    INLINE Outcome store() {
        const auto value = read<Word, Value>();
        place<To>() = value;
        return Outcome::Continued;
    }

    template <Form Left, Form Right, typename Number, Condition Test, bool When>
    INLINE Outcome branch() {
        const auto a = read<Number, Left>(), b = read<Number, Right>();
        if (ir::holds(Test, a, b) == When) return jump();
        ++next_;
        return Outcome::Continued;
    }

    INLINE Outcome jump() {
        if (must_stop()) [[unlikely]]
            return Outcome::Tripped;
        next_ = target();
        return Outcome::Jumped;
    }

    INLINE Outcome call() { return enter(target()); }
    INLINE Outcome call_closure() {
        return enter(reinterpret_cast<const Unit*>(runtime::as_object(frame_[*next_])->words()[0]));
    }
    INLINE Outcome code_of() { return give(target()); }

    INLINE Outcome call_builtin() {
        const auto* call = read<const ir::BuiltinCall*, Constant>();
        const auto span = read<Span, Constant>();
        const Word* arguments = frame_ + unit();
        Word* results = frame_ + unit();
        if (!thread_.execution.call_builtin(*call, arguments, results, span)) [[unlikely]]
            return Outcome::Failed;
        for (Unit count = unit(); count > 0; --count) give(*results++);
        return Outcome::Continued;
    }

    template <Form From>
    INLINE Outcome return_one() {
        const auto value = read<Word, From>();
        pop_frame();
        give(value);
        return Outcome::Jumped;
    }

    INLINE Outcome return_many() {
        const Word* callee = frame_;
        Unit count = unit();
        const Unit* slots = next_;
        pop_frame();
        for (; count > 0; --count) give(callee[*slots++]);
        return Outcome::Jumped;
    }

    INLINE Outcome halt() { return Outcome::Halted; }

private:
    using Object = runtime::Object;

    template <typename Value, Form From = Slot>
    INLINE Value read() {
        if constexpr (std::is_same_v<Value, Decimal>) {
            const Word low = frame_[unit()];
            return Decimal::from_words(low, frame_[unit()]);
        } else if constexpr (From == Slot) {
            return std::bit_cast<Value>(frame_[unit()]);
        } else {
            Word constant;
            std::memcpy(&constant, next_, sizeof constant);
            next_ += sizeof constant / sizeof(Unit);
            return std::bit_cast<Value>(constant);
        }
    }

    template <typename Value>
    INLINE Outcome give(Value value) {
        frame_[unit()] = std::bit_cast<Word>(value);
        return Outcome::Continued;
    }
    INLINE Outcome give(Decimal value) {
        give(value.low());
        return give(value.high());
    }
    INLINE Outcome give_object(Object* object) { return object != nullptr ? give(object) : Outcome::Failed; }

    template <typename... Values>
    INLINE Outcome fault(Values... operands) {
        Word* next = thread_.operands;
        ((*next++ = std::bit_cast<Word>(operands)), ...);
        return Outcome::Faulted;
    }

    template <Place Kind>
    INLINE Word& place() {
        if constexpr (Kind == Global) return globals_[unit()];
        Word* words = read<Object*>()->words();
        if constexpr (Kind == Field) return words[unit()];
        const auto index = read<Word>();
        if constexpr (Kind == Item) return words[index];
        words += index * unit();
        return words[unit()];
    }

    INLINE const Unit* target() {
        const auto distance = static_cast<int32_t>(unit());
        return next_ + distance;
    }

    /// The frames are not on the machine's stack, so only a request to stop matters here.
    INLINE bool must_stop() const {
        return guard_.stack_limit.load(std::memory_order_relaxed) == UINTPTR_MAX;
    }

    INLINE Outcome enter(const Unit* code) {
        if (must_stop()) [[unlikely]]
            return Outcome::Tripped;
        if (frame_ + *next_ > frame_limit_) [[unlikely]] {
            const size_t depth = frame_ - thread_.stack.base();
            if (!thread_.stack.reach(depth + *next_)) return Outcome::Tripped;
            frame_ = thread_.stack.base() + depth;
            frame_limit_ = thread_.stack.limit();
        }
        frame_ += *next_;
        frame_[-1] = reinterpret_cast<Word>(next_);
        next_ = code;
        return Outcome::Jumped;
    }

    /// Goes back to the caller, as far as the slots for its results.
    INLINE void pop_frame() {
        next_ = reinterpret_cast<const Unit*>(frame_[-1]);
        frame_ -= *next_;
        next_ += 2;
    }

    Thread& thread_;
    const Unit* next_;
    Word* frame_;
    Word* frame_limit_;
    Word* const globals_;
    const Guard& guard_;
};

}  // namespace rk::vm
