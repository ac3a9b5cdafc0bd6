#pragma once

#include "native/allocator.h"
#include "native/module_compiler.h"

namespace rk::native {

/// Chooses the machine instructions for one function. Each group of operations has a file of its own.
///
/// A frame holds, from the stack pointer up: the words that calls pass, the slots, and the return address.
class FunctionCompiler {
public:
    FunctionCompiler(ModuleCompiler& shared, ir::FunctionId id);
    void compile();

private:
    struct BlockCode {
        Label label;
        Listing::Piece body;
        CondCode condition{};  ///< under which a branch takes its first target
    };

    /// What an earlier operation has made of a value and a number, and left in a register that it used.
    struct Leftover {
        Value value = Lifetimes::Hint::none;
        int64_t number = 0;
        size_t mark = 0;  ///< in the listing
    };

    // function_compiler.cpp
    void write_body(BlockId block);
    void write_instruction();
    void write_condition(CondCode condition);
    void write_prologue(uint32_t frame_words);
    void write_ending(BlockId block, BlockId next, uint32_t frame_words);
    void write_branch(BlockId block, BlockId next);
    void write_edge(std::vector<Move> moves, BlockId to, BlockId next);
    void check_limit(const Label& on_passed);
    void report_fault();
    Leftover leave(size_t operand, int64_t number) const;
    bool is_left(const Leftover& leftover, size_t operand, int64_t number, const x86::Gp& place) const;

    /// The way to the current instruction's error. `undo` restores the operands that it has overwritten.
    template <typename Undo>
    Label fault(Undo undo) {
        return code_.out_of_line([&] {
            undo();
            report_fault();
        });
    }
    Label fault() {
        return fault([] {});
    }

    // integers.cpp
    void add_or_subtract();
    void multiply();
    void negate();
    void wrapping_add();
    void combine(InstId id);
    void divide();
    void divide_rax(const Operand& divisor);
    bool tests_divisibility() const;
    void remainder_through_floats(const Operand& divisor, const Label& divided);
    void divide_by_power_of_two(int64_t divisor);
    void divide_by_constant(int64_t divisor);
    void quotient_to_rdx(int64_t divisor);
    CondCode compare();
    CondCode test_for_zero();
    void check_width(const Operand& result, const Label& on_overflow);
    bool is_narrow() const { return immediate().value == 32; }
    Operand sized(const Operand& operand) const { return is_narrow() ? low_half(operand) : operand; }

    // floats.cpp
    void float_arithmetic(InstId id, size_t left);
    void float_multiply();
    void float_divide();
    void float_sign(InstId id, Word mask);
    void float_root();
    CondCode float_compare();
    void int_to_float();
    void convert_to_float(const Operand& result, const Operand& integer);
    void float_to_int();

    // decimals.cpp
    void decimal_add_or_subtract();
    void decimal_times_int();
    void decimal_call();
    CondCode decimal_compare();
    void int_to_decimal();

    // objects.cpp
    void make_list();
    void make_unique();
    void append();
    void check_index();
    void check_cell();
    void load(const x86::Mem& from);
    Operand value_to_store(size_t operand);
    x86::Mem element();
    x86::Mem global() const;
    void retain();
    void release();

    // maps.cpp
    void find_in_map();

    // calls.cpp
    static uint32_t passed_words(const ir::Function& function);
    void call();
    void call_builtin();
    Label failure();
    template <typename Function>
    void call_aside(Function* function, std::string_view name, const Operand& object) {
        call_aside(code_.constant(reinterpret_cast<Word>(function), name), object);
    }
    void call_aside(const x86::Mem& function, const Operand& object);

    const ir::Immediate& immediate() const { return instruction_->immediate; }

    ModuleCompiler& shared_;
    Listing& code_;
    const ir::FunctionId id_;
    const ir::Function& function_;
    const ir::Flow flow_;
    Allocator registers_;
    std::vector<BlockCode> blocks_;

    const ir::Instruction* instruction_ = nullptr;
    std::optional<CondCode> flags_;  ///< stand in for the operand of the branch that comes next
    Leftover scaled_index_;          ///< an index times a stride, in the scratch register
    Leftover quotient_;              ///< in rdx; the number is the divisor, negated if the division floors
    bool calls_cpp_ = false;
    bool calls_ours_ = false;
};

}  // namespace rk::native
