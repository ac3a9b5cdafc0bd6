#pragma once

#include <array>
#include <queue>

#include "native/lifetimes.h"
#include "native/listing.h"

namespace rk::native {

/// Which value each register holds at one point. A live value that is in none is in its stack slot.
struct Assignment {
    std::array<Value, register_count> holders{};
    RegisterSet used = 0;
    RegisterSet unsaved = 0;  ///< the slot does not hold the same

    RegisterId find(Value value) const;
};

/// Hands out registers in one walk over the blocks, as their instructions are written. When none is free, the
/// value that is needed last gives way. Each block begins with the assignment that suits it, and the moves
/// between one block's end and the next one's start are made afterwards.
class Allocator {
public:
    /// The slots lie above the frame's first `reserved_words`.
    Allocator(const ir::Function& function, const ir::Flow& flow, Listing& code, RegisterSet available,
              uint32_t reserved_words);

    // Blocks, in flow order (allocator_blocks.cpp).

    void begin_block(BlockId block);
    void end_block() { exits_[block_] = now_; }

    // These are known once every block has ended.
    uint32_t frame_words() const { return reserved_words_ + slot_count_; }
    std::vector<Move> moves_on_entry(Convention parameters);
    std::vector<Move> moves_on_edge(BlockId from, BlockId to);
    std::vector<Move> moves_on_return(BlockId from, Convention results);

    // One instruction. Operands and results go by their index in it. Whatever may emit a move must be asked
    // for before the instruction's first jump.

    void begin(const ir::Instruction& instruction, uint32_t position);
    void end();

    bool is_constant(Value value) const { return lifetimes_.constant(value).has_value(); }
    bool is_zero(Value value) const { return lifetimes_.constant(value) == Word{0}; }
    std::optional<int64_t> constant(size_t operand) const;
    bool ends(size_t operand) const { return lifetimes_.ends_at(position_, results_.size() + operand); }
    /// The next instruction reads the first result as its first operand, and nothing after it does.
    bool feeds_only(const ir::Instruction& next) const;

    /// A register, a slot or an immediate of any size.
    Operand place(size_t operand) { return place_in(operands_[operand], locations_[operands_[operand]]); }
    /// As the second operand of arithmetic: a register, memory or, unless it is a float, a 32-bit immediate.
    Operand source(size_t operand);
    Operand register_or_memory(size_t operand);
    Operand in_register(size_t operand);

    /// A register for a result, apart from every operand's.
    Operand fresh(size_t result);
    /// A register for a result that is written only after the last read of an operand.
    Operand reuse(size_t result);
    /// A register for a result that starts out as the operand. It may be the operand's own.
    Operand overwrite(size_t result, size_t operand);
    /// Which of the first two operands is the better one to overwrite.
    size_t better_to_overwrite() const;
    /// Empties these registers, and keeps them for the instruction's own use.
    void claim(RegisterSet registers);
    /// Takes a result from a claimed register, after the last read of an operand.
    void deliver(size_t result, const Operand& claimed);

    /// Saves what outlives a call, and passes the arguments. The operands are gone afterwards.
    void prepare_call(RegisterSet clobbered, std::vector<Move> arguments);
    /// Takes a call's result from where it was left. Those in registers come first.
    void receive(size_t result, const Operand& from);
    /// The registers whose contents are needed after this instruction.
    RegisterSet outliving() const { return now_.used & ~ending_registers(); }

private:
    /// A value that is worth a register throughout a loop.
    struct Candidate {
        Value value;
        uint32_t reads;
        RegisterSet registers;  ///< those that keep it from the header to its first read
    };
    static constexpr uint32_t no_slot = UINT32_MAX;

    Assignment place_parameters();
    Assignment merge_predecessors(BlockId block);
    Assignment settle_loop(BlockId header, Assignment entering);
    std::vector<Candidate> find_candidates(BlockId header, RegisterSet& always_clobbered) const;

    RegisterSet suitable(Value value) const { return registers_for(function_.registers[value]) & available_; }
    RegisterSet free() const { return available_ & ~now_.used & ~pinned_; }
    RegisterId preferred(Value value) const;
    RegisterId choose(RegisterSet among) const;
    RegisterId acquire(Value value);
    RegisterSet ending_registers() const;
    Operand set_result(size_t result, RegisterId id);

    void hold(Value value, RegisterId id, bool is_unsaved);
    void release(RegisterId id);
    void spill(RegisterId id);
    void vacate(RegisterId id, RegisterSet refuges);
    void release_operands();
    Operand place_in(Value value, RegisterId id);
    x86::Mem slot(Value value);

    const ir::Function& function_;
    const ir::Flow& flow_;
    const Lifetimes lifetimes_;
    Listing& code_;
    const RegisterSet available_;
    std::vector<Assignment> entries_, exits_;  ///< by block

    Assignment now_;
    std::vector<RegisterId> locations_;  ///< by value: the inverse of now_
    std::vector<RegisterId> homes_;      ///< by value: where the current loop has it, or else where it began
    BlockId block_ = 0;
    uint32_t position_ = 0;
    std::span<const Value> operands_, results_;
    RegisterSet pinned_ = 0;  ///< by the current instruction
    std::array<RegisterId, 2> result_registers_{no_register, no_register};

    const uint32_t reserved_words_;
    uint32_t slot_count_ = 0;
    std::vector<uint32_t> slots_;  ///< by value
    using Lease =
        std::pair<uint32_t, uint32_t>;  ///< the last position at which a slot is taken, and the slot
    std::priority_queue<Lease, std::vector<Lease>, std::greater<>> leases_;
};

}  // namespace rk::native
