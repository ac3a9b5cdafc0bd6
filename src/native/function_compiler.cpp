#include "native/function_compiler.h"

#include <algorithm>

namespace rk::native {
namespace {

/// A function that calls none of ours may take this much of the slack below the stack limit without a check.
constexpr uint32_t unchecked_frame_words = 512;
constexpr uint32_t function_alignment = 32;
constexpr uint32_t loop_alignment = 32;
constexpr Word sign_bit = Word{1} << 63;

}  // namespace

FunctionCompiler::FunctionCompiler(ModuleCompiler& shared, ir::FunctionId id)
    : shared_(shared),
      code_(shared.code),
      id_(id),
      function_(shared.module.functions[id]),
      flow_(function_),
      registers_(function_, flow_, code_, shared.available, passed_words(function_)),
      blocks_(function_.blocks.size()) {}

void FunctionCompiler::compile() {
    std::vector<BlockId> order;
    for (BlockId block = 0; block < blocks_.size(); ++block) {
        write_body(block);
        order.push_back(block);
    }
    std::stable_partition(order.begin() + 1, order.end(),
                          [&](BlockId block) { return !flow_.is_cold(block); });

    // An odd number of words and the return address keep the stack aligned as C++ needs it.
    const uint32_t frame_words = registers_.frame_words() | (calls_cpp_ || calls_ours_ ? 1 : 0);
    write_prologue(frame_words);
    std::vector<Listing::Piece> pieces = {code_.cut()};
    for (size_t index = 0; index < order.size(); ++index) {
        write_ending(order[index], index + 1 < order.size() ? order[index + 1] : ir::no_block, frame_words);
        pieces.push_back(blocks_[order[index]].body);
        pieces.push_back(code_.cut());
    }
    code_.assemble(pieces, frame_words);
}

/// All of a block but its way out, which depends on the blocks that follow.
void FunctionCompiler::write_body(BlockId block) {
    registers_.begin_block(block);
    if (flow_.is_loop_header(block)) code_.align(loop_alignment);
    code_.bind(blocks_[block].label = code_.new_label(flow_.is_loop_header(block) ? "loop" : ""));
    if (flow_.is_loop_header(block)) {
        const ir::Instruction& back_edge =
            function_.blocks[flow_.predecessors(block).back()].instructions.back();
        check_limit(code_.out_of_line([&] {
            code_.call(shared_.unwinder, {ReturnPoint::Kind::Limit, &back_edge});
        }));
    }

    uint32_t position = flow_.first_position(block);
    for (const ir::Instruction& instruction : function_.blocks[block].instructions) {
        if (instruction.op == Op::Return) break;
        instruction_ = &instruction;
        registers_.begin(instruction, position++);
        write_instruction();
        registers_.end();

        for (const Value result : function_.results_of(instruction))
            for (Leftover* leftover : {&scaled_index_, &quotient_})
                if (leftover->value == result) *leftover = {};
    }
    if (flags_) blocks_[block].condition = *flags_;
    flags_.reset();
    registers_.end_block();
    blocks_[block].body = code_.cut();
}

void FunctionCompiler::write_instruction() {
    switch (instruction_->op) {
        case Op::Const:
            if (!registers_.is_constant(function_.results_of(*instruction_)[0]))
                code_.move(registers_.fresh(0), Imm(immediate().value));
            return;
        case Op::Text: return code_.move(registers_.fresh(0), shared_.text(immediate().value));
        case Op::Move: registers_.overwrite(0, 0); return;

        case Op::Add:
        case Op::Sub: return add_or_subtract();
        case Op::Mul: return multiply();
        case Op::Div:
        case Op::Rem:
        case Op::FloorDiv:
        case Op::FloorMod: return divide();
        case Op::Neg: return negate();
        case Op::WrapAdd: return wrapping_add();
        case Op::And: return combine(kIdAnd);
        case Op::Or: return combine(kIdOr);
        case Op::Compare: return write_condition(compare());

        case Op::FAdd: return float_arithmetic(kIdAddsd, registers_.better_to_overwrite());
        case Op::FSub: return float_arithmetic(kIdSubsd, 0);
        case Op::FMul: return float_multiply();
        case Op::FDiv: return float_divide();
        case Op::FNeg: return float_sign(kIdXorps, sign_bit);
        case Op::FAbs: return float_sign(kIdAndps, ~sign_bit);
        case Op::FSqrt: return float_root();
        case Op::FCompare: return write_condition(float_compare());
        case Op::IntToFloat: return int_to_float();
        case Op::FloatToInt: return float_to_int();

        case Op::DecAdd:
        case Op::DecSub: return decimal_add_or_subtract();
        case Op::DecMulInt: return decimal_times_int();
        case Op::DecMul:
        case Op::DecDiv:
        case Op::DecDivInt:
        case Op::DecRound: return decimal_call();
        case Op::DecCompare: return write_condition(decimal_compare());
        case Op::IntToDec: return int_to_decimal();

        case Op::New: return make_list();
        case Op::Unique: return make_unique();
        case Op::Append: return append();
        case Op::IsNull: return write_condition(test_for_zero());
        case Op::Length: return load(word_at(registers_.in_register(0), offsetof(runtime::Object, length)));
        case Op::CheckIndex: return check_index();
        case Op::CheckCell: return check_cell();
        case Op::Find: return find_in_map();
        case Op::Load:
        case Op::Take: return load(element());
        case Op::Store: {
            const Operand value = value_to_store(2);
            return code_.move(element(), value);
        }
        case Op::LoadGlobal:
        case Op::TakeGlobal: return load(global());
        case Op::StoreGlobal: return code_.move(global(), value_to_store(0));
        case Op::Retain: return retain();
        case Op::Release: return release();

        case Op::Call:
        case Op::CallClosure: return call();
        case Op::CodeOf:
            return code_.emit(kIdLea, registers_.fresh(0), x86::ptr(shared_.function(immediate().value)));
        case Op::CallBuiltin: return call_builtin();

        case Op::Branch:
            if (!flags_) flags_ = x86::negateCond(test_for_zero());
            return;
        case Op::Jump:
        case Op::Return:
        case Op::Unreachable: return;
    }
}

/// Makes a result of the flags, unless all it does is to steer the branch that comes next.
void FunctionCompiler::write_condition(CondCode condition) {
    const ir::Instruction& next = instruction_[1];
    if (next.op == Op::Branch && registers_.feeds_only(next)) {
        flags_ = condition;
        return;
    }
    const x86::Gp result = registers_.reuse(0).as<x86::Gp>();
    code_.emit(setccFromCond(condition), result.r8());
    code_.emit(kIdMovzx, result.r32(), result.r8());
}

void FunctionCompiler::write_prologue(uint32_t frame_words) {
    const Imm frame_bytes(frame_words * word_bytes);
    code_.align(function_alignment);
    code_.bind(shared_.function(id_));
    if (frame_words != 0) code_.emit(kIdSub, x86::rsp, frame_bytes);
    if (calls_ours_ || frame_words > unchecked_frame_words) {
        // The frame may reach past the end of the stack, so it is given up before it is touched.
        check_limit(code_.out_of_line([&] {
            code_.emit(kIdAdd, x86::rsp, frame_bytes);
            code_.call(shared_.unwinder, {ReturnPoint::Kind::Limit});
        }));
    }
    code_.move_together(registers_.moves_on_entry(Convention(frame_words + 1)));
}

/// `next` is the block that is laid out after this one.
void FunctionCompiler::write_ending(BlockId block, BlockId next, uint32_t frame_words) {
    const ir::Instruction& last = function_.blocks[block].instructions.back();
    if (last.op == Op::Branch) {
        write_branch(block, next);
    } else if (last.op == Op::Jump) {
        const BlockId to = last.immediate.targets[0];
        write_edge(registers_.moves_on_edge(block, to), to, next);
    } else if (last.op == Op::Return) {
        code_.move_together(registers_.moves_on_return(block, Convention(frame_words + 1)));
        if (frame_words != 0) code_.emit(kIdAdd, x86::rsp, Imm(frame_words * word_bytes));
        code_.emit(kIdRet);
    } else {
        code_.emit(kIdUd2);
    }
}

void FunctionCompiler::write_branch(BlockId block, BlockId next) {
    const std::span<const BlockId> targets = ir::successors(function_.blocks[block]);
    std::vector<Move> moves[] = {registers_.moves_on_edge(block, targets[0]),
                                 registers_.moves_on_edge(block, targets[1])};
    // One edge stays in line. The other is a conditional jump, which takes a detour if it has moves to make.
    const auto claim_to_stay = [&](size_t edge) {
        if (ir::is_back_edge(block, targets[edge])) return moves[edge].empty() ? 0 : 3;
        return targets[edge] == next ? 2 : 1;
    };
    const size_t stays = claim_to_stay(0) > claim_to_stay(1) ? 0 : 1, leaves = 1 - stays;

    Label landing = blocks_[targets[leaves]].label;
    if (!moves[leaves].empty())
        landing =
            code_.out_of_line([&] { write_edge(std::move(moves[leaves]), targets[leaves], ir::no_block); });
    const CondCode condition = blocks_[block].condition;
    code_.jump_if(leaves == 0 ? condition : x86::negateCond(condition), landing);
    write_edge(std::move(moves[stays]), targets[stays], next);
}

void FunctionCompiler::write_edge(std::vector<Move> moves, BlockId to, BlockId next) {
    code_.move_together(std::move(moves));
    if (to != next) code_.jump(blocks_[to].label);
}

void FunctionCompiler::check_limit(const Label& on_passed) {
    code_.emit(kIdCmp, x86::rsp, word_at(stack_limit_pointer, 0));
    code_.jump_if(CondCode::kUnsignedLT, on_passed);
}

FunctionCompiler::Leftover FunctionCompiler::leave(size_t operand, int64_t number) const {
    return {function_.operands_of(*instruction_)[operand], number, code_.mark()};
}

bool FunctionCompiler::is_left(const Leftover& leftover, size_t operand, int64_t number,
                               const x86::Gp& place) const {
    return leftover.value == function_.operands_of(*instruction_)[operand] && leftover.number == number &&
           code_.is_unchanged_since(leftover.mark, place);
}

void FunctionCompiler::report_fault() {
    const uint32_t count = instruction_->operand_count;
    for (uint32_t pushed = 0; pushed < count; ++pushed) {
        Operand word = registers_.place(count - 1 - pushed);
        if (word.isMem()) {
            word.as<x86::Mem>().addOffset(pushed * word_bytes);
        } else if (x86::Reg::isXmm(word) || (word.isImm() && !word.as<Imm>().isInt32())) {
            code_.move(scratch, word);
            word = scratch;
        }
        code_.emit(kIdPush, word);
    }
    code_.call(shared_.unwinder, {ReturnPoint::Kind::Fault, instruction_, count});
}

}  // namespace rk::native
