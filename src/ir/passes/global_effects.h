#pragma once

#include "ir/module.h"

namespace rk::ir {

/// Which globals a call may reach. Globals that are 64 apart share a bit, so the answer errs on the safe
/// side.
class GlobalEffects {
public:
    using Set = uint64_t;
    static constexpr size_t bits = 64;

    explicit GlobalEffects(const Module& module);

    Set written_by(const Instruction& instruction) const {
        const bool writes_itself = instruction.op == Op::TakeGlobal || instruction.op == Op::StoreGlobal;
        return writes_itself ? set_of(instruction.immediate.value) : of(instruction).written;
    }
    /// Empty for an instruction that calls no function.
    Set accessed_by(const Instruction& call) const { return of(call).accessed; }

    static size_t bit_of(int64_t global) { return static_cast<size_t>(global) % bits; }
    static Set set_of(int64_t global) { return Set{1} << bit_of(global); }
    template <typename Visit>
    static void for_each_bit(Set set, Visit visit) {
        for (; set != 0; set &= set - 1) visit(static_cast<size_t>(__builtin_ctzll(set)));
    }

private:
    struct Sets {
        Set written = 0;
        Set accessed = 0;
        bool operator==(const Sets&) const = default;
    };
    Sets of(const Instruction& call) const {
        return call.op == Op::Call          ? sets_[call.immediate.value]
               : call.op == Op::CallClosure ? sets_.back()
                                            : Sets{};
    }

    std::vector<Sets> sets_;  ///< by function, and then for any closure
};

}  // namespace rk::ir
