#include <algorithm>
#include <bit>
#include <cstring>

#include "vm/code.h"
#include "vm/frame.h"

namespace rk::vm {
namespace {

using ir::BlockId;
using ir::Condition;
using ir::Instruction;
using ir::Op;
using ir::Register;
using ir::Word;

/// A slot, or a constant.
struct Source {
    Word value;
    bool is_constant;
};

/// A distance operand that is still to be filled in, and the block or function that it leads to.
struct Link {
    size_t at;
    uint32_t target;
};

Step form_of(Step first, Unit form) {
    return Step{static_cast<Unit>(first) + form};
}

void resolve(std::vector<Unit>& units, const std::vector<Link>& links, const std::vector<uint32_t>& offsets) {
    for (const Link& link : links) units[link.at] = offsets[link.target] - static_cast<Unit>(link.at + 1);
}

class FunctionEncoder {
public:
    FunctionEncoder(const ir::Module& module, const ir::Function& function, std::span<const Word> texts,
                    Bytecode& code, std::vector<Link>& calls)
        : module_(module),
          function_(function),
          texts_(texts),
          code_(code),
          calls_(calls),
          flow_(function),
          usage_(ir::count_usage(function)),
          frame_(function, flow_, usage_) {}

    void encode() {
        code_.largest_frame = std::max(code_.largest_frame, frame_.size);
        std::vector<BlockId> layout;
        for (const bool cold : {false, true})
            for (BlockId block = 0; block < function_.blocks.size(); ++block)
                if (flow_.is_cold(block) == cold) layout.push_back(block);
        std::vector<uint32_t> offsets(layout.size());
        for (size_t i = 0; i < layout.size(); ++i) {
            offsets[layout[i]] = here();
            next_block_ = i + 1 < layout.size() ? layout[i + 1] : ir::no_block;
            encode_block(function_.blocks[layout[i]].instructions);
        }
        resolve(code_.units, jumps_, offsets);
    }

private:
    void encode_block(const std::vector<Instruction>& instructions) {
        for (size_t i = 0; i < instructions.size(); ++i) {
            const Instruction& instruction = instructions[i];
            code_.origins.push_back({here(), &instruction});
            operands_ = function_.operands_of(instruction);
            results_ = function_.results_of(instruction);
            scratch_used_ = 0;
            if (i + 2 == instructions.size() && only_decides(instruction, instructions.back())) {
                encode_test(instruction, instructions.back());
                return;
            }
            encode_instruction(instruction);
        }
    }

    bool only_decides(const Instruction& test, const Instruction& branch) const {
        return (test.op == Op::Compare || test.op == Op::FCompare || test.op == Op::IsNull) &&
               branch.op == Op::Branch && function_.operands_of(branch)[0] == results_[0] &&
               usage_[results_[0]].reads == 1;
    }

    void encode_instruction(const Instruction& instruction) {
        const ir::Immediate immediate = instruction.immediate;
        const auto number = [&] { return static_cast<Unit>(immediate.value); };
        const auto condition = [&] { return static_cast<Unit>(immediate.condition); };
        switch (instruction.op) {
            case Op::Const:
                if (!usage_[results_[0]].constant) move({static_cast<Word>(immediate.value), true}, result());
                return;
            case Op::Text: return move({texts_[immediate.value], true}, result());
            case Op::Move:
                return move(operand(0), result());

// clang-format off
#define CHECKED(name) case Op::name: return arithmetic(number() == 32 ? Step::name##32SS : Step::name##SS);
#define BINARY(name) case Op::name: return arithmetic(Step::name##SS);
#define PLAIN(name, ...) case Op::name: return plain(Step::name, {__VA_ARGS__});
            CHECKED(Add) CHECKED(Sub) CHECKED(Mul) CHECKED(Div) CHECKED(Rem) CHECKED(FloorDiv) CHECKED(FloorMod)
            BINARY(WrapAdd) BINARY(And) BINARY(Or) BINARY(FAdd) BINARY(FSub) BINARY(FMul) BINARY(FDiv)
            PLAIN(Neg, number()) PLAIN(Compare, condition()) PLAIN(IsNull, )
            PLAIN(FNeg, ) PLAIN(FAbs, ) PLAIN(FSqrt, ) PLAIN(FCompare, condition())
            PLAIN(IntToFloat, ) PLAIN(FloatToInt, ) PLAIN(IntToDec, )
            PLAIN(DecAdd, ) PLAIN(DecSub, ) PLAIN(DecMul, ) PLAIN(DecDiv, ) PLAIN(DecMulInt, ) PLAIN(DecDivInt, )
            PLAIN(DecRound, number()) PLAIN(DecCompare, condition())
            PLAIN(Unique, ) PLAIN(Append, ) PLAIN(Length, ) PLAIN(CheckCell, ) PLAIN(Find, )
            PLAIN(Retain, ) PLAIN(Release, )
#undef CHECKED
#undef BINARY
#undef PLAIN
                    // clang-format on

                    case Op::New : put(Step::New, {in_slot(operand(0))});
                put_constant(reinterpret_cast<Word>(immediate.type));
                return put({result()});
            case Op::CheckIndex: return unary(Step::CheckIndexS, operand(1), {in_slot(operand(0))});
            case Op::Load:
            case Op::Take:
            case Op::Store: return access(immediate.access);
            case Op::LoadGlobal:
            case Op::TakeGlobal: return put(Step::LoadGlobal, {number(), result()});
            case Op::StoreGlobal: return unary(Step::StoreGlobalS, operand(0), {number()});

            case Op::CodeOf:
                put(Step::CodeOf, {});
                put_link(calls_, number());
                return put({result()});
            case Op::Call:
            case Op::CallClosure:
            case Op::CallBuiltin: return call(instruction);
            case Op::Jump: return jump(immediate.targets[0]);
            case Op::Branch: return branch(false, Condition::NotEqual, operand(0), {0, true}, instruction);
            case Op::Return: return return_values();
            case Op::Unreachable: return put(Step::Halt, {});
        }
    }

    void move(Source source, Unit target) {
        if (source.is_constant || source.value != target) unary(Step::MoveS, source, {target});
    }

    void arithmetic(Step step) {
        binary(step, operand(0), operand(1));
        put({result()});
    }

    /// A step that takes slots only.
    void plain(Step step, std::initializer_list<Unit> numbers) {
        Unit slots[Frame::scratch_count];
        for (size_t i = 0; i < operands_.size(); ++i) slots[i] = in_slot(operand(i));
        put(step, {});
        code_.units.insert(code_.units.end(), slots, slots + operands_.size());
        put(numbers);
        for (const Register each : results_) put({frame_.slots[each]});
    }

    void access(ir::Access access) {
        const Unit object = in_slot(operand(0));
        const auto emit = [&](Step load, Step store, std::initializer_list<Unit> place) {
            if (results_.empty()) return unary(store, operand(2), place);
            put(load, place);
            put({result()});
        };
        const Source index = operand(1);
        const Word field = index.value * access.stride + access.offset;
        if (index.is_constant && field <= UINT32_MAX)
            emit(Step::LoadField, Step::StoreFieldS, {object, static_cast<Unit>(field)});
        else if (access.stride == 1 && access.offset == 0)
            emit(Step::LoadItem, Step::StoreItemS, {object, in_slot(index)});
        else
            emit(Step::LoadPart, Step::StorePartS, {object, in_slot(index), access.stride, access.offset});
    }

    void call(const Instruction& instruction) {
        for (Unit i = 0; i < operands_.size(); ++i) move(operand(i), frame_.arguments + i);
        if (instruction.op == Op::CallBuiltin) {
            put(Step::CallBuiltin, {});
            put_constant(reinterpret_cast<Word>(&module_.builtin_calls[instruction.immediate.value]));
            put_constant(std::bit_cast<Word>(module_.sites[instruction.site].span));
            put({frame_.arguments, frame_.arguments + instruction.operand_count});
        } else {
            put(instruction.op == Op::Call ? Step::Call : Step::CallClosure, {});
            if (instruction.op == Op::Call)
                put_link(calls_, static_cast<uint32_t>(instruction.immediate.value));
            put({frame_.arguments});
        }
        put({instruction.result_count});
        for (const Register each : results_) put({frame_.slots[each]});
    }

    void return_values() {
        if (operands_.size() == 1) return unary(Step::ReturnS, operand(0), {});
        std::vector<Unit> slots;
        for (Unit i = 0; i < operands_.size(); ++i) {
            const Source source = operand(i);
            slots.push_back(source.is_constant ? frame_.arguments + i : static_cast<Unit>(source.value));
            move(source, slots.back());
        }
        code_.largest_frame =
            std::max(code_.largest_frame, frame_.arguments + static_cast<Unit>(slots.size()));
        put(Step::ReturnMany, {static_cast<Unit>(slots.size())});
        code_.units.insert(code_.units.end(), slots.begin(), slots.end());
    }

    void encode_test(const Instruction& test, const Instruction& end) {
        if (test.op == Op::IsNull) return branch(false, Condition::Equal, operand(0), {0, true}, end);
        branch(test.op == Op::FCompare, test.immediate.condition, operand(0), operand(1), end);
    }

    void branch(bool of_floats, Condition condition, Source left, Source right, const Instruction& end) {
        BlockId if_true = end.immediate.targets[0], if_false = end.immediate.targets[1];
        if (condition == Condition::NotEqual) {
            condition = Condition::Equal;
            std::swap(if_true, if_false);
        } else if (condition == Condition::Greater || condition == Condition::GreaterEqual) {
            condition = ir::mirrored(condition);
            std::swap(left, right);
        }
        const bool unless = if_true == next_block_ || (if_false != next_block_ && flow_.is_cold(if_false));
        const Step first = condition == Condition::Equal  ? Step::IfEqualSS
                           : condition == Condition::Less ? Step::IfLessSS
                                                          : Step::IfLessEqualSS;
        constexpr Unit forms = static_cast<Unit>(Step::UnlessEqualSS) - static_cast<Unit>(Step::IfEqualSS);
        binary(form_of(first, forms * (2 * of_floats + unless)), left, right);
        put_link(jumps_, unless ? if_false : if_true);
        jump(unless ? if_true : if_false);
    }

    void jump(BlockId target) {
        if (target == next_block_) return;
        put(Step::Jump, {});
        put_link(jumps_, target);
    }

    Source operand(size_t index) const {
        const std::optional<Word>& constant = usage_[operands_[index]].constant;
        return {constant.value_or(frame_.slots[operands_[index]]), constant.has_value()};
    }
    Unit result() const {
        return frame_.slots[results_[0]];
    }

    /// Puts a constant into a scratch slot first.
    Unit in_slot(Source source) {
        if (!source.is_constant) return static_cast<Unit>(source.value);
        move(source, frame_.scratch + scratch_used_);
        return frame_.scratch + scratch_used_++;
    }

    void unary(Step step, Source source, std::initializer_list<Unit> rest) {
        put(form_of(step, source.is_constant), {});
        put_source(source);
        put(rest);
    }

    void binary(Step step, Source left, Source right) {
        if (right.is_constant) left = {in_slot(left), false};
        put(form_of(step, 2 * left.is_constant + right.is_constant), {});
        put_source(left);
        put_source(right);
    }

    uint32_t here() const {
        return static_cast<uint32_t>(code_.units.size());
    }
    [[gnu::noinline]] void put(std::initializer_list<Unit> units) {
        for (const Unit unit : units) code_.units.push_back(unit);
    }
    void put(Step step, std::initializer_list<Unit> units) {
        put({static_cast<Unit>(step)});
        put(units);
    }
    void put_constant(Word word) {
        Unit halves[2];
        std::memcpy(halves, &word, sizeof word);
        put({halves[0], halves[1]});
    }
    void put_source(Source source) {
        source.is_constant ? put_constant(source.value) : put({static_cast<Unit>(source.value)});
    }
    void put_link(std::vector<Link>& links, uint32_t target) {
        links.push_back({here(), target});
        put({0});
    }

    const ir::Module& module_;
    const ir::Function& function_;
    const std::span<const Word> texts_;
    Bytecode& code_;
    std::vector<Link>& calls_;
    const ir::Flow flow_;
    const std::vector<ir::Usage> usage_;
    const Frame frame_;
    std::vector<Link> jumps_;
    BlockId next_block_ = ir::no_block;
    // Of the instruction in hand.
    std::span<const Register> operands_, results_;
    Unit scratch_used_ = 0;
};

}  // namespace

Bytecode encode(const ir::Module& module, std::span<const Word> texts) {
    Bytecode code;
    std::vector<Link> calls;
    for (const ir::Function& function : module.functions) {
        code.entries.push_back(static_cast<uint32_t>(code.units.size()));
        FunctionEncoder(module, function, texts, code, calls).encode();
    }
    resolve(code.units, calls, code.entries);
    return code;
}

}  // namespace rk::vm
