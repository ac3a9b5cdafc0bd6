#include "native/allocator.h"

#include <algorithm>
#include <utility>

namespace rk::native {

RegisterId Assignment::find(Value value) const {
    for (RegisterSet rest = used; rest != 0; rest &= rest - 1)
        if (holders[first_of(rest)] == value) return first_of(rest);
    return no_register;
}

Allocator::Allocator(const ir::Function& function, const ir::Flow& flow, Listing& code, RegisterSet available,
                     uint32_t reserved_words)
    : function_(function),
      flow_(flow),
      lifetimes_(function, flow),
      code_(code),
      available_(available),
      entries_(function.blocks.size()),
      exits_(function.blocks.size()),
      locations_(function.registers.size(), no_register),
      homes_(function.registers.size(), no_register),
      reserved_words_(reserved_words),
      slots_(function.registers.size(), no_slot) {
    for (Value value = 0; value < slots_.size(); ++value)
        if (lifetimes_.is_untracked(value)) slots_[value] = slot_count_++;
}

void Allocator::begin(const ir::Instruction& instruction, uint32_t position) {
    position_ = position;
    operands_ = function_.operands_of(instruction);
    results_ = function_.results_of(instruction);
    for (const Value operand : operands_) pinned_ |= only(locations_[operand]);
}

void Allocator::end() {
    release_operands();
    for (size_t result = 0; result < result_registers_.size(); ++result) {
        const RegisterId id = std::exchange(result_registers_[result], no_register);
        if (id != no_register && !lifetimes_.ends_at(position_, result)) hold(results_[result], id, true);
    }
}

std::optional<int64_t> Allocator::constant(size_t operand) const {
    const std::optional<Word>& bits = lifetimes_.constant(operands_[operand]);
    return bits ? std::optional(static_cast<int64_t>(*bits)) : std::nullopt;
}

bool Allocator::feeds_only(const ir::Instruction& next) const {
    return next.operand_count > 0 && function_.operands_of(next)[0] == results_[0] &&
           lifetimes_.ends_at(position_ + 1, next.result_count);
}

Operand Allocator::source(size_t operand) {
    const std::optional<int64_t> bits = constant(operand);
    if (bits && fits_32_bits(*bits) && function_.registers[operands_[operand]] != WordKind::Float)
        return Imm(*bits);
    return register_or_memory(operand);
}

Operand Allocator::register_or_memory(size_t operand) {
    const Value value = operands_[operand];
    const std::optional<Word>& bits = lifetimes_.constant(value);
    if (!bits) return place(operand);
    return function_.registers[value] == WordKind::Float ? code_.float_constant(*bits)
                                                         : code_.constant(*bits);
}

Operand Allocator::in_register(size_t operand) {
    const Value value = operands_[operand];
    const Operand from = place(operand);
    if (from.isReg()) return from;
    const RegisterId id = acquire(value);
    code_.move(machine_register(id), from);
    if (!constant(operand)) hold(value, id, false);
    return machine_register(id);
}

Operand Allocator::fresh(size_t result) {
    return set_result(result, acquire(results_[result]));
}

Operand Allocator::reuse(size_t result) {
    const Value value = results_[result];
    const RegisterSet ending = ending_registers() & suitable(value);
    const RegisterId wish = preferred(value);
    if ((ending & only(wish)) != 0) return set_result(result, wish);
    if (ending == 0 || (free() & suitable(value)) != 0) return fresh(result);
    return set_result(result, first_of(ending));
}

Operand Allocator::overwrite(size_t result, size_t operand) {
    const Value value = operands_[operand];
    const RegisterId own = locations_[value];
    const bool can_take_over = ends(operand) && (only(own) & suitable(results_[result])) != 0 &&
                               std::count(operands_.begin(), operands_.end(), value) == 1;
    if (can_take_over && (free() & only(preferred(results_[result]))) == 0) return set_result(result, own);
    const Operand target = fresh(result);
    code_.move(target, place(operand));
    return target;
}

size_t Allocator::better_to_overwrite() const {
    const auto merit = [&](size_t operand) {
        const RegisterId id = locations_[operands_[operand]];
        if (constant(operand)) return 0;
        if (id == no_register || !ends(operand)) return 1;
        return id == preferred(results_[0]) ? 3 : 2;
    };
    return merit(1) > merit(0) ? 1 : 0;
}

void Allocator::claim(RegisterSet registers) {
    pinned_ |= registers;
    for_each_register(now_.used & registers, [&](RegisterId id) { vacate(id, free()); });
}

void Allocator::deliver(size_t result, const Operand& claimed) {
    const RegisterId wish = preferred(results_[result]);
    const bool can_go_home = ((free() | ending_registers()) & only(wish)) != 0;
    code_.move(set_result(result, can_go_home ? wish : id_of(claimed)), claimed);
}

void Allocator::prepare_call(RegisterSet clobbered, std::vector<Move> arguments) {
    const RegisterSet refuges = free() & ~clobbered;
    release_operands();
    for_each_register(now_.used & clobbered, [&](RegisterId id) { vacate(id, refuges & ~now_.used); });
    code_.move_together(std::move(arguments));
}

void Allocator::receive(size_t result, const Operand& from) {
    if (lifetimes_.ends_at(position_, result)) return;
    const RegisterId id = from.isReg() ? id_of(from) : acquire(results_[result]);
    code_.move(machine_register(id), from);
    hold(results_[result], id, true);
    pinned_ = 0;
}

RegisterId Allocator::preferred(Value value) const {
    const Lifetimes::Hint& hint = lifetimes_.hint(value);
    RegisterId id = homes_[value];
    if (id == no_register)
        id = hint.variable == Lifetimes::Hint::none ? hint.argument : homes_[hint.variable];
    return first_of(only(id) & suitable(value));
}

/// It leaves alone the registers that are wanted for something else, for as long as there are others.
RegisterId Allocator::choose(RegisterSet among) const {
    const BlockId loop = flow_.loop_of(block_);
    const RegisterSet loop_homes = loop == ir::no_block ? 0 : entries_[loop].used;
    for (const RegisterSet wanted : {loop_homes, wide_registers, kept_by_cpp})
        if ((among & ~wanted) != 0) among &= ~wanted;
    return first_of(among);
}

/// Pins an empty register that suits the value.
RegisterId Allocator::acquire(Value value) {
    if ((free() & suitable(value)) == 0) {
        RegisterId victim = no_register;
        uint64_t furthest = 0;
        for_each_register(now_.used & ~pinned_ & suitable(value), [&](RegisterId id) {
            // A value that is already saved costs no store, and so goes sooner.
            const uint64_t weight = (now_.unsaved & only(id)) != 0 ? 1 : 2;
            const uint64_t distance =
                weight * lifetimes_.distance_to_read(now_.holders[id], block_, position_);
            if (distance < furthest) return;
            furthest = distance;
            victim = id;
        });
        spill(victim);
    }
    const RegisterId wish = preferred(value);
    const RegisterId id = (free() & only(wish)) != 0 ? wish : choose(free() & suitable(value));
    pinned_ |= only(id);
    return id;
}

/// Those of the operands that end here, unless a result has taken them over.
RegisterSet Allocator::ending_registers() const {
    RegisterSet ending = 0;
    for (size_t operand = 0; operand < operands_.size(); ++operand)
        if (ends(operand)) ending |= only(locations_[operands_[operand]]);
    for (const RegisterId id : result_registers_) ending &= ~only(id);
    return ending;
}

Operand Allocator::set_result(size_t result, RegisterId id) {
    result_registers_[result] = id;
    pinned_ |= only(id);
    return machine_register(id);
}

void Allocator::hold(Value value, RegisterId id, bool is_unsaved) {
    if (locations_[value] != no_register) release(locations_[value]);
    now_.holders[id] = value;
    now_.used |= only(id);
    if (is_unsaved) now_.unsaved |= only(id);
    locations_[value] = id;
    if (homes_[value] == no_register) homes_[value] = id;
}

void Allocator::release(RegisterId id) {
    locations_[now_.holders[id]] = no_register;
    now_.used &= ~only(id);
    now_.unsaved &= ~only(id);
}

void Allocator::spill(RegisterId id) {
    if ((now_.unsaved & only(id)) != 0) code_.move(slot(now_.holders[id]), machine_register(id));
    release(id);
}

/// Moves a register's value to one of the `refuges`, or else to its slot.
void Allocator::vacate(RegisterId id, RegisterSet refuges) {
    const Value value = now_.holders[id];
    refuges &= suitable(value);
    if (refuges == 0) return spill(id);
    const RegisterId refuge = (refuges & only(homes_[value])) != 0 ? homes_[value] : choose(refuges);
    code_.move(machine_register(refuge), machine_register(id));
    hold(value, refuge, (now_.unsaved & only(id)) != 0);
    if (std::find(operands_.begin(), operands_.end(), value) != operands_.end()) pinned_ |= only(refuge);
}

void Allocator::release_operands() {
    for (size_t operand = 0; operand < operands_.size(); ++operand) {
        const RegisterId id = locations_[operands_[operand]];
        if (id != no_register && ends(operand)) release(id);
    }
    operands_ = {};
    pinned_ = 0;
}

Operand Allocator::place_in(Value value, RegisterId id) {
    if (const std::optional<Word>& bits = lifetimes_.constant(value)) return Imm(*bits);
    return id == no_register ? slot(value) : machine_register(id);
}

/// A value gets its slot when it first needs one, and keeps it to the end of its life.
x86::Mem Allocator::slot(Value value) {
    if (slots_[value] == no_slot) {
        if (!leases_.empty() && leases_.top().first < position_) {
            slots_[value] = leases_.top().second;
            leases_.pop();
        } else {
            slots_[value] = slot_count_++;
        }
        leases_.emplace(lifetimes_.last_position(value), slots_[value]);
    }
    return stack_word(reserved_words_ + slots_[value]);
}

}  // namespace rk::native
