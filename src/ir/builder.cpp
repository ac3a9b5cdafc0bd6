#include "ir/builder.h"

namespace rk::ir {

Builder::Builder() {
    open_[add_block()] = true;
}

Register Builder::add_register(WordKind kind) {
    function.registers.push_back(kind);
    return static_cast<Register>(function.registers.size() - 1);
}

Register Builder::add_parameter(WordKind kind) {
    return function.parameters.emplace_back(add_register(kind));
}

BlockId Builder::add_block() {
    function.blocks.emplace_back();
    open_.push_back(false);
    return static_cast<BlockId>(function.blocks.size() - 1);
}

void Builder::emit(Op op, Registers results, Registers operands, Immediate immediate) {
    if (!is_reachable()) return;
    std::vector<Register>& lists = function.register_lists;
    function.blocks[current_].instructions.push_back({op, static_cast<uint16_t>(results.size()),
                                                      static_cast<uint32_t>(operands.size()),
                                                      static_cast<uint32_t>(lists.size()), site, immediate});
    lists.insert(lists.end(), results.begin(), results.end());
    lists.insert(lists.end(), operands.begin(), operands.end());
}

Register Builder::compute(Op op, WordKind kind, Registers operands, Immediate immediate) {
    const Register result = add_register(kind);
    emit(op, {result}, operands, immediate);
    return result;
}

Register Builder::constant(WordKind kind, Word bits) {
    return compute(Op::Const, kind, {}, {static_cast<int64_t>(bits)});
}

Register Builder::compare(Condition condition, Register left, Register right) {
    const Op op = kind_of(left) == WordKind::Float ? Op::FCompare : Op::Compare;
    return compute(op, WordKind::Int, {left, right}, {.condition = condition});
}

void Builder::jump(BlockId target) {
    if (!is_reachable()) return;
    finish_block(Op::Jump, {}, {.targets = {target, target}});
    open_[target] = function.blocks[target].instructions.empty();
}

void Builder::branch(Register condition, BlockId if_true, BlockId if_false) {
    if (!is_reachable()) return;
    finish_block(Op::Branch, {condition}, {.targets = {if_true, if_false}});
    for (const BlockId target : {if_true, if_false})
        open_[target] = function.blocks[target].instructions.empty();
}

void Builder::finish_block(Op op, Registers operands, Immediate immediate) {
    emit(op, {}, operands, immediate);
    open_[current_] = false;
}

Function Builder::finish() {
    for (Block& block : function.blocks)
        if (block.instructions.empty()) block.instructions.push_back({Op::Unreachable, 0, 0, 0, site});
    return std::move(function);
}

}  // namespace rk::ir
