#include <algorithm>
#include <optional>

#include "ir/flow.h"
#include "ir/passes/editing.h"
#include "ir/passes/passes.h"

namespace rk::ir {
namespace {

// The largest callee that is inlined, in instructions, constants aside.
constexpr size_t largest_anywhere = 40;
constexpr size_t largest_in_loop = 150;
constexpr size_t largest_called_once = 1500;
constexpr size_t largest_into_itself = 40;

constexpr uint32_t deepest_inlining = 6;
constexpr uint32_t deepest_into_itself = 2;

/// A function and a module may each grow by their own size, and by this many instructions more.
constexpr size_t function_allowance = 800;
constexpr size_t module_allowance = 20'000;

/// Works from the entry down, and always copies a callee as it was at the start. The work is thus in step
/// with what comes out, however long the chains of calls are.
class Inliner {
public:
    explicit Inliner(Module& module) : module_(module), facts_(module.functions.size()) {
        for (FunctionId id = 0; id < facts_.size(); ++id) {
            for (const Block& block : module.functions[id].blocks) {
                for (const Instruction& instruction : block.instructions) {
                    facts_[id].size += instruction.op != Op::Const;
                    if (info(instruction.op).immediate != ImmediateKind::Function) continue;
                    ++facts_[instruction.immediate.value].mentions;
                    facts_[id].makes_calls |= instruction.op == Op::Call;
                    facts_[id].calls_itself |=
                        instruction.op == Op::Call && instruction.immediate.value == id;
                }
            }
            module_budget_ += facts_[id].size;
        }
    }

    std::vector<FunctionId> run() {
        std::vector<FunctionId> used = {module_.entry}, changed;
        std::vector<Function> bodies;
        facts_[module_.entry].is_used = true;
        for (size_t i = 0; i < used.size(); ++i) {
            const bool has_grown = expand(used[i]);
            for (const Block& block : (has_grown ? caller_ : module_.functions[used[i]]).blocks)
                for (const Instruction& instruction : block.instructions)
                    if (info(instruction.op).immediate == ImmediateKind::Function &&
                        !std::exchange(facts_[instruction.immediate.value].is_used, true))
                        used.push_back(static_cast<FunctionId>(instruction.immediate.value));
            if (!has_grown) continue;
            order_blocks(caller_);
            changed.push_back(used[i]);
            bodies.push_back(std::move(caller_));
        }

        for (size_t i = 0; i < changed.size(); ++i) module_.functions[changed[i]] = std::move(bodies[i]);
        for (FunctionId id = 0; id < facts_.size(); ++id) {
            if (facts_[id].is_used) continue;
            Function& unused = module_.functions[id];
            const Instruction nothing = {Op::Unreachable, 0, 0, 0, unused.blocks[0].instructions[0].site};
            unused = {.name = std::move(unused.name), .blocks = {Block{{nothing}}}};
        }
        return changed;
    }

private:
    struct Facts {
        size_t size = 0;
        uint32_t mentions = 0;
        bool makes_calls = false;
        bool calls_itself = false;
        bool is_used = false;
    };

    /// Where a block of the caller stands.
    struct Setting {
        uint32_t depth = 0;  ///< of inlining
        bool is_in_loop = false;
        bool is_cold = false;
        bool is_only_copy = true;
        bool is_done = false;
    };

    /// Leaves the function's new body in caller_, if it has one.
    bool expand(FunctionId id) {
        if (!facts_[id].makes_calls) return false;
        caller_id_ = id;
        caller_ = module_.functions[id];
        function_budget_ = function_allowance + facts_[id].size;
        settings_.clear();
        add_settings(caller_, {});
        for (BlockId block = 0; block < caller_.blocks.size(); ++block)
            if (!settings_[block].is_done) expand_block(block);
        return caller_.blocks.size() > module_.functions[id].blocks.size();
    }

    void add_settings(const Function& function, Setting around) {
        const Flow flow(function);
        for (BlockId block = 0; block < function.blocks.size(); ++block)
            settings_.push_back({around.depth, around.is_in_loop || flow.loop_depth(block) > 0,
                                 flow.is_cold(block) && !flow.is_cold(0), around.is_only_copy});
    }

    void expand_block(BlockId block) {
        const Setting setting = settings_[block];
        for (const Instruction& instruction : std::exchange(caller_.blocks[block].instructions, {})) {
            const std::optional<Setting> inside =
                instruction.op == Op::Call ? admit(instruction, setting) : std::nullopt;
            if (inside)
                block = splice(block, instruction, *inside);
            else
                caller_.blocks[block].instructions.push_back(instruction);
        }
    }

    /// Decides on a call. If it is to be inlined, pays for that and gives the setting of the callee's blocks.
    std::optional<Setting> admit(const Instruction& call, Setting setting) {
        const auto id = static_cast<FunctionId>(call.immediate.value);
        const Facts& callee = facts_[id];
        if (setting.is_cold || setting.depth == deepest_inlining) return std::nullopt;
        // A function that moves costs no code, but would make each frame of a recursion larger.
        setting.is_only_copy &= callee.mentions == 1 && callee.size <= largest_called_once &&
                                !facts_[caller_id_].calls_itself && !is_within(call.site, id);
        if (!setting.is_only_copy) {
            if (callee.size > std::min({largest_worthwhile(call, setting), function_budget_, module_budget_}))
                return std::nullopt;
            function_budget_ -= callee.size;
            module_budget_ -= callee.size;
        }
        ++setting.depth;
        return setting;
    }

    size_t largest_worthwhile(const Instruction& call, Setting setting) const {
        const auto id = static_cast<FunctionId>(call.immediate.value);
        if (facts_[id].calls_itself)
            return id == caller_id_ && setting.depth < deepest_into_itself ? largest_into_itself : 0;
        if (is_within(call.site, id)) return 0;
        if (setting.is_in_loop) return largest_in_loop;
        return caller_id_ == module_.entry && module_.is_whole_program ? 0
                                                                       : largest_anywhere;  // it runs once
    }

    bool is_within(SiteId site, FunctionId function) const {
        for (; site != Site::not_inlined; site = module_.sites[site].inlined_at)
            if (module_.sites[site].function == function) return true;
        return false;
    }

    /// Ends `block` with the callee's code, and returns the block in which the caller goes on.
    BlockId splice(BlockId block, const Instruction& call, Setting inside) {
        const Function& callee = module_.functions[call.immediate.value];
        const auto first_block = static_cast<BlockId>(caller_.blocks.size());
        const auto after = static_cast<BlockId>(first_block + callee.blocks.size());
        std::vector<Register> names(callee.registers.size(), no_register);
        const auto rename = [&](Register each) {
            if (names[each] == no_register) names[each] = add_register(caller_, callee.registers[each]);
            return names[each];
        };
        const auto move = [&](BlockId into, Register target, Register source) {
            caller_.blocks[into].instructions.push_back(
                make_instruction(caller_, call.site, Op::Move, {target}, {source}));
        };
        caller_.blocks.resize(after + 1);
        add_settings(callee, inside);
        settings_.push_back({.is_done = true});

        for (size_t i = 0; i < call.operand_count; ++i)
            move(block, rename(callee.parameters[i]), caller_.operands_of(call)[i]);
        caller_.blocks[block].instructions.push_back(make_jump(call.site, first_block));

        for (BlockId copy = first_block; copy < after; ++copy) {
            for (Instruction instruction : callee.blocks[copy - first_block].instructions) {
                if (instruction.op == Op::Return) {
                    for (size_t i = 0; i < call.result_count; ++i)
                        move(copy, caller_.results_of(call)[i], rename(callee.operands_of(instruction)[i]));
                    instruction = make_jump(call.site, after);
                } else {
                    for (size_t i = 0; i < target_count(instruction); ++i)
                        instruction.immediate.targets[i] += first_block;
                    instruction.site = info(instruction.op).effects == Pure
                                           ? call.site
                                           : add_site(instruction.site, call.site);
                }
                caller_.blocks[copy].instructions.push_back(
                    copy_instruction(caller_, callee, instruction, rename));
            }
        }
        return after;
    }

    SiteId add_site(SiteId original, SiteId call) {
        module_.sites.push_back({module_.sites[original].span, module_.sites[original].function, call});
        return static_cast<SiteId>(module_.sites.size() - 1);
    }

    Module& module_;
    std::vector<Facts> facts_;
    size_t module_budget_ = module_allowance;

    FunctionId caller_id_ = 0;
    Function caller_;
    std::vector<Setting> settings_;  ///< by block
    size_t function_budget_ = 0;
};

}  // namespace

std::vector<FunctionId> inline_calls(Module& module) {
    return Inliner(module).run();
}

}  // namespace rk::ir
