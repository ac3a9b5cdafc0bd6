#include <algorithm>

#include "ir/liveness.h"
#include "ir/passes/editing.h"
#include "ir/passes/passes.h"

namespace rk::ir {
namespace {

constexpr uint32_t never = UINT32_MAX;
/// The blocks that promoted globals may be live across, all told. It keeps liveness well within its own
/// bound.
constexpr size_t most_promoted_blocks = size_t{1} << 20;

template <typename FunctionType, typename Visit>
void for_each_instruction(FunctionType& function, Visit visit) {
    for (auto& block : function.blocks)
        for (auto& instruction : block.instructions) visit(instruction);
}

bool names_function(const Instruction& instruction) {
    return info(instruction.op).immediate == ImmediateKind::Function;
}

/// By global, the first position in the entry that reads it, or that names a function which leads to a read.
std::vector<uint32_t> find_first_reads(const Module& module) {
    std::vector<uint32_t> first_reads(module.globals.size(), never);
    std::vector<bool> is_reached(module.functions.size());
    std::vector<FunctionId> pending;
    uint32_t position = 0;
    const auto note = [&](const Instruction& instruction) {
        const int64_t named = instruction.immediate.value;
        if (instruction.op == Op::LoadGlobal) first_reads[named] = std::min(first_reads[named], position);
        if (!names_function(instruction) || is_reached[named]) return;
        is_reached[named] = true;
        pending.push_back(static_cast<FunctionId>(named));
    };
    for_each_instruction(module.functions[module.entry], [&](const Instruction& instruction) {
        note(instruction);
        while (!pending.empty()) {
            const FunctionId next = pending.back();
            pending.pop_back();
            for_each_instruction(module.functions[next], note);
        }
        ++position;
    });
    return first_reads;
}

/// How the entry uses a global.
struct EntryUse {
    BlockId first = no_block;
    BlockId end = 0;  ///< after its last use, and the loops around that
    bool is_in_loop = false;
    bool starts_set = false;  ///< a store comes before every other use
    bool is_shared = false;
};

bool is_idle_take(const Function& function, const std::vector<Usage>& usage, const Instruction& instruction) {
    return instruction.op == Op::TakeGlobal && usage[function.results_of(instruction)[0]].reads == 0;
}

std::vector<EntryUse> find_entry_uses(const Module& module, const std::vector<Usage>& usage) {
    const Function& entry = module.functions[module.entry];
    const Flow flow(entry);
    const Dominators dominators(entry, flow);
    std::vector<EntryUse> uses(module.globals.size());
    BlockId end = 0;
    for (BlockId block = 0; block < entry.blocks.size(); ++block) {
        end = std::max(end, flow.is_loop_header(block) ? flow.loop_end(block) : block + 1);
        for (const Instruction& instruction : entry.blocks[block].instructions) {
            if (!accesses_global(instruction) || is_idle_take(entry, usage, instruction)) continue;
            EntryUse& use = uses[instruction.immediate.value];
            if (use.first == no_block)
                use = {.first = block, .starts_set = instruction.op == Op::StoreGlobal};
            use.end = end;
            use.is_in_loop |= flow.loop_depth(block) > 0;
            use.starts_set &= dominators.dominates(use.first, block);
        }
    }
    for (const Function& function : module.functions)
        if (&function != &entry)
            for_each_instruction(function, [&](const Instruction& instruction) {
                if (accesses_global(instruction)) uses[instruction.immediate.value].is_shared = true;
            });
    return uses;
}

}  // namespace

void fold_constant_globals(Module& module) {
    if (!module.is_whole_program || module.globals.empty()) return;
    std::vector<uint32_t> writes(module.globals.size(), 0);
    for (const Function& function : module.functions)
        for_each_instruction(function, [&](const Instruction& instruction) {
            if (accesses_global(instruction) && instruction.op != Op::LoadGlobal)
                ++writes[instruction.immediate.value];
        });

    const Function& entry = module.functions[module.entry];
    const std::vector<Usage> usage = count_usage(entry);
    const std::vector<uint32_t> first_reads = find_first_reads(module);
    std::vector<std::optional<Word>> constants(module.globals.size());
    uint32_t position = 0;
    BlockId furthest = 0;  // a block before this one may be jumped over
    for (BlockId block = 0; block < entry.blocks.size(); ++block) {
        for (const Instruction& instruction : entry.blocks[block].instructions) {
            const int64_t global = instruction.immediate.value;
            if (instruction.op == Op::StoreGlobal && block >= furthest && writes[global] == 1 &&
                position < first_reads[global])
                constants[global] = usage[entry.operands_of(instruction)[0]].constant;
            ++position;
        }
        for (const BlockId next : successors(entry.blocks[block])) furthest = std::max(furthest, next);
    }

    for (Function& function : module.functions)
        for_each_instruction(function, [&](Instruction& instruction) {
            if (instruction.op != Op::LoadGlobal || !constants[instruction.immediate.value]) return;
            instruction.op = Op::Const;
            instruction.immediate.value = static_cast<int64_t>(*constants[instruction.immediate.value]);
        });
}

bool promote_globals(Module& module) {
    Function& entry = module.functions[module.entry];
    if (!module.is_whole_program || module.globals.empty() || entry.blocks.size() == 1) return false;
    const std::vector<Usage> usage = count_usage(entry);
    const std::vector<EntryUse> uses = find_entry_uses(module, usage);

    std::vector<Register> registers(uses.size(), no_register);
    std::vector<Instruction> zeros;
    size_t blocks_spanned = 0;
    for (size_t global = 0; global < uses.size(); ++global) {
        const EntryUse& use = uses[global];
        const size_t span = use.end - (use.starts_set ? use.first : 0);
        if (!use.is_in_loop || use.is_shared || blocks_spanned + span > most_promoted_blocks) continue;
        blocks_spanned += span;
        registers[global] = add_register(entry, module.globals[global]);
        if (!use.starts_set)
            zeros.push_back(make_instruction(entry, entry.blocks[0].instructions[0].site, Op::Const,
                                             {registers[global]}, {}));
    }
    if (blocks_spanned == 0) return false;

    const auto is_promoted = [&](const Instruction& instruction) {
        return accesses_global(instruction) && registers[instruction.immediate.value] != no_register;
    };
    for (Block& block : entry.blocks)
        std::erase_if(block.instructions, [&](const Instruction& instruction) {
            return is_promoted(instruction) && is_idle_take(entry, usage, instruction);
        });
    for_each_instruction(entry, [&](Instruction& instruction) {
        if (!is_promoted(instruction)) return;
        Register target = entry.register_lists[instruction.first],
                 source = registers[instruction.immediate.value];
        if (instruction.op == Op::StoreGlobal) std::swap(target, source);
        instruction = make_instruction(entry, instruction.site, Op::Move, {target}, {source});
    });
    entry.blocks[0].instructions.insert(entry.blocks[0].instructions.begin(), zeros.begin(), zeros.end());
    return true;
}

}  // namespace rk::ir
