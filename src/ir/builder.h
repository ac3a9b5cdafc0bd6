#pragma once

#include <initializer_list>

#include "ir/module.h"

namespace rk::ir {

/// A list of registers to pass on. It does not own them.
struct Registers : std::span<const Register> {
    using std::span<const Register>::span;
    Registers(std::span<const Register> list) : std::span<const Register>(list) {}
    Registers(const std::initializer_list<Register>& list)
        : std::span<const Register>(list.begin(), list.size()) {}
};

/// Writes one function. Code that cannot be reached is dropped as it is written.
class Builder {
public:
    Builder();

    Register add_register(WordKind kind);
    Register add_parameter(WordKind kind);
    WordKind kind_of(Register source) const { return function.registers[source]; }

    BlockId add_block();
    /// Goes on writing in `block`, which is reachable if reachable code has led to it by now.
    void enter(BlockId block) { current_ = block; }
    /// Enters a block that the current one, which is left open, will jump to.
    void enter_ahead(BlockId block) {
        open_[block] = is_reachable();
        current_ = block;
    }
    BlockId current() const { return current_; }
    bool is_reachable() const { return open_[current_]; }

    void emit(Op op, Registers results, Registers operands, Immediate immediate = {});
    /// Emits an operation with one result, and returns that.
    Register compute(Op op, WordKind kind, Registers operands, Immediate immediate = {});
    Register constant(WordKind kind, Word bits);
    Register integer(int64_t value) { return constant(WordKind::Int, static_cast<Word>(value)); }
    Register compare(Condition condition, Register left, Register right);
    void move(Register target, Register source) { emit(Op::Move, {target}, {source}); }

    void jump(BlockId target);
    void branch(Register condition, BlockId if_true, BlockId if_false);
    void finish_block(Op op, Registers operands = {}, Immediate immediate = {});

    /// Ends the blocks that were left empty, and hands the function over.
    Function finish();

    Function function;
    SiteId site = 0;  ///< given to the instructions that follow

private:
    std::vector<bool> open_;  ///< by block: reachable, and not yet ended
    BlockId current_ = 0;
};

}  // namespace rk::ir
