#include <algorithm>

#include "base/diagnostic.h"
#include "ir/liveness.h"
#include "ir/passes/editing.h"
#include "ir/passes/passes.h"

namespace rk::ir {
namespace {

/// Many Refs live across many early returns need a Release for each pair. This many are allowed, and this
/// many more for each instruction.
constexpr size_t edge_releases_for_any = size_t{1} << 20;
constexpr size_t edge_releases_per_instruction = 4;

/// An owning register holds one count for exactly as long as it is live. One that Liveness has given up on is
/// pinned: it starts as null, and counts as live between any two blocks. Each block is rewritten backwards.
class ReferenceCounter {
public:
    ReferenceCounter(const Module& module, Function& function, const std::vector<bool>& owning)
        : module_(module),
          function_(function),
          flow_(function),
          owning_(owning),
          liveness_(function, flow_, owning),
          facts_(function.registers.size()),
          release_budget_(edge_releases_for_any +
                          edge_releases_per_instruction * count_instructions(function)) {}

    void run() {
        pin_untracked();
        const auto block_count = static_cast<BlockId>(function_.blocks.size());
        for (block_ = 0; block_ < block_count; ++block_) rewrite_block();
        for (block_ = 0; block_ < block_count; ++block_) release_on_edges();
        if (function_.blocks.size() > block_count) order_blocks(function_);
    }

private:
    struct Facts {
        bool is_pinned = false;
        BlockId block = no_block;  ///< is_live holds only while this block is in hand
        bool is_live = false;
        // What the instruction in hand does with it.
        uint32_t times_handed_over = 0;
        bool is_looked_at = false;
        bool is_written = false;
    };

    [[noreturn]] void refuse() const {
        Diagnostic diagnostic = describe(Code::function_too_complex, excerpt(function_.name));
        diagnostic.span = module_.sites[function_.blocks[0].instructions[0].site].span;
        throw Error(std::move(diagnostic));
    }

    bool is_live(Register subject) const {
        const Facts& facts = facts_[subject];
        return facts.block == block_ ? facts.is_live : facts.is_pinned;
    }
    void set_live(Register subject, bool is_live) {
        facts_[subject].block = block_;
        facts_[subject].is_live = is_live;
    }

    void pin_untracked() {
        if (liveness_.untracked().empty()) return;
        std::vector<bool> is_parameter(facts_.size());
        for (const Register parameter : function_.parameters) is_parameter[parameter] = true;
        std::vector<Instruction>& entry = function_.blocks[0].instructions;
        std::vector<Instruction> nulls;
        for (const Register pinned : liveness_.untracked()) {
            facts_[pinned].is_pinned = true;
            if (!is_parameter[pinned])
                nulls.push_back(make_instruction(function_, entry[0].site, Op::Const, {pinned}, {}));
        }
        entry.insert(entry.begin(), nulls.begin(), nulls.end());
    }

    void release_all(std::vector<Instruction>& list, SiteId site, std::span<const Register> dead) {
        if (dead.size() > release_budget_) refuse();
        release_budget_ -= dead.size();
        for (const Register each : dead) add(list, site, Op::Release, each);
    }

    void add(std::vector<Instruction>& list, SiteId site, Op op, Register subject) {
        list.push_back(make_instruction(function_, site, op, {}, {subject}));
    }

    void rewrite_block() {
        std::vector<Instruction>& instructions = function_.blocks[block_].instructions;
        for (const BlockId next : successors(function_.blocks[block_]))
            for (const Register live : liveness_.live_in(next)) set_live(live, true);
        reversed_.clear();
        for (size_t i = instructions.size(); i-- > 0;) rewrite(instructions[i]);
        if (block_ == 0)
            for (const Register parameter : function_.parameters)
                if (is_live(parameter)) add(reversed_, instructions[0].site, Op::Retain, parameter);
        if (block_ != 0) release_overwritten_pins(instructions);
        instructions.assign(reversed_.rbegin(), reversed_.rend());
    }

    void release_overwritten_pins(const std::vector<Instruction>& instructions) {
        for (const Instruction& instruction : instructions) {
            for (size_t i = 0; i < instruction.result_count; ++i) {
                const Register result = function_.results_of(instruction)[i];
                if (!facts_[result].is_pinned || is_live(result)) continue;
                add(reversed_, instruction.site, Op::Release, result);
                set_live(result, true);
            }
        }
    }

    void rewrite(const Instruction& instruction) {
        before_.clear();
        after_.clear();
        // Results that share a count with where they came from, and that need none unless they are kept.
        const bool is_copy =
            instruction.op == Op::Load || instruction.op == Op::LoadGlobal || instruction.op == Op::Text;
        const bool is_idle_move =
            instruction.op == Op::Move && !is_live(function_.results_of(instruction)[0]);

        for (size_t i = 0; i < instruction.result_count; ++i) {
            const Register result = function_.results_of(instruction)[i];
            if (!owning_[result]) continue;
            if (is_copy && is_live(result)) add(after_, instruction.site, Op::Retain, result);
            if (!is_copy && !is_idle_move && !is_live(result))
                add(after_, instruction.site, Op::Release, result);
            set_live(result, false);
            facts_[result].is_written = true;
        }

        operands_.clear();
        for (size_t i = 0; i < instruction.operand_count; ++i) {
            const Register operand = function_.operands_of(instruction)[i];
            if (!is_ref(function_, operand)) continue;
            Facts& facts = facts_[operand];
            if (facts.times_handed_over == 0 && !facts.is_looked_at) operands_.push_back(operand);
            if (hands_over(module_, instruction, i) && !is_idle_move)
                ++facts.times_handed_over;
            else
                facts.is_looked_at = true;
        }
        for (const Register operand : operands_) settle(instruction, operand);
        if (instruction.op == Op::Return) release_all(before_, instruction.site, liveness_.untracked());
        for (const Register result : function_.results_of(instruction)) facts_[result].is_written = false;

        reversed_.insert(reversed_.end(), after_.rbegin(), after_.rend());
        reversed_.push_back(instruction);
        reversed_.insert(reversed_.end(), before_.rbegin(), before_.rend());
    }

    /// Gives the instruction the counts that it takes of `operand`, and releases it after its last use.
    void settle(const Instruction& instruction, Register operand) {
        Facts& facts = facts_[operand];
        const bool ends_here = owning_[operand] && !is_live(operand);
        const bool is_moved = ends_here && !facts.is_looked_at;
        for (uint32_t i = is_moved ? 1 : 0; i < facts.times_handed_over; ++i)
            add(before_, instruction.site, Op::Retain, operand);
        if (ends_here && !is_moved) {
            const Register old = facts.is_written ? add_register(function_, WordKind::Ref) : operand;
            if (old != operand)
                before_.push_back(make_instruction(function_, instruction.site, Op::Move, {old}, {operand}));
            add(after_, instruction.site, Op::Release, old);
        }
        facts = {.is_pinned = facts.is_pinned};
        set_live(operand, owning_[operand]);
    }

    /// Releases what is live out of a branch, but not into the side that it takes.
    void release_on_edges() {
        const Instruction branch = function_.blocks[block_].instructions.back();
        if (branch.op != Op::Branch) return;
        for (const size_t side : {0, 1}) {
            const BlockId target = branch.immediate.targets[side];
            if (flow_.is_cold(target)) continue;
            const auto kept = liveness_.live_in(target),
                       other = liveness_.live_in(branch.immediate.targets[1 - side]);
            operands_.clear();
            std::set_difference(other.begin(), other.end(), kept.begin(), kept.end(),
                                std::back_inserter(operands_));
            if (operands_.empty()) continue;

            std::vector<Instruction> releases;
            release_all(releases, branch.site, operands_);
            if (flow_.predecessors(target).size() == 1) {
                std::vector<Instruction>& instructions = function_.blocks[target].instructions;
                instructions.insert(instructions.begin(), releases.begin(), releases.end());
            } else {
                releases.push_back(make_jump(branch.site, target));
                successors(function_.blocks[block_])[side] = static_cast<BlockId>(function_.blocks.size());
                function_.blocks.push_back({std::move(releases)});
            }
        }
    }

    const Module& module_;
    Function& function_;
    const Flow flow_;
    const std::vector<bool>& owning_;
    const Liveness liveness_;
    std::vector<Facts> facts_;
    size_t release_budget_;
    BlockId block_ = 0;
    std::vector<Instruction> reversed_, before_, after_;
    std::vector<Register> operands_;
};

}  // namespace

std::vector<bool> find_lasting_references(const Function& function) {
    std::vector<bool> lasting(function.registers.size(), true);
    for (const Block& block : function.blocks)
        for (const Instruction& instruction : block.instructions)
            if (instruction.op != Op::Const && instruction.op != Op::Text)
                for (const Register result : function.results_of(instruction)) lasting[result] = false;
    return lasting;
}

void count_references(const Module& module, Function& function, const std::vector<bool>& borrowed) {
    std::vector<bool> owning(function.registers.size());
    for (Register each = 0; each < owning.size(); ++each)
        owning[each] = is_ref(function, each) && !borrowed[each];
    ReferenceCounter(module, function, owning).run();
}

}  // namespace rk::ir
