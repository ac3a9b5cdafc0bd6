#include "ir/verifier.h"

#include <fmt/core.h>

#include <algorithm>

#include "ir/liveness.h"

namespace rk::ir {
namespace {

using Kinds = std::vector<WordKind>;

bool matches_shape(std::string_view shape, const Kinds& kinds) {
    const auto matches = [](char letter, WordKind kind) {
        return letter == 'w' || (letter == 'R' ? 'r' : letter) == "ifr"[static_cast<size_t>(kind)];
    };
    return shape == "*" || std::equal(shape.begin(), shape.end(), kinds.begin(), kinds.end(), matches);
}

class Verifier {
public:
    Verifier(const Module& module, const Function& function) : module_(module), function_(function) {}

    std::string check_function() const {
        if (function_.blocks.empty()) return "it has no blocks";
        if (!are_registers(function_.parameters)) return "a parameter is no register";
        for (BlockId block = 0; block < function_.blocks.size(); ++block) {
            const std::vector<Instruction>& instructions = function_.blocks[block].instructions;
            if (instructions.empty()) return fmt::format("b{} is empty", block);
            for (const Instruction& instruction : instructions)
                if (const char* problem =
                        check_instruction(instruction, &instruction == &instructions.back()))
                    return fmt::format("b{}, instruction {} ({}): {}", block,
                                       &instruction - instructions.data(), info(instruction.op).name,
                                       problem);
        }
        return check_flow();
    }

private:
    bool are_registers(std::span<const Register> list) const {
        return std::all_of(list.begin(), list.end(),
                           [&](Register each) { return each < function_.registers.size(); });
    }

    static Kinds kinds_of(const Function& function, std::span<const Register> list) {
        Kinds kinds;
        for (const Register each : list) kinds.push_back(function.registers.at(each));
        return kinds;
    }

    const char* check_instruction(const Instruction& instruction, bool is_last) const {
        const OpInfo& op = info(instruction.op);
        if (op.has(Ends) != is_last) return "a block must end with its last instruction";
        if (instruction.site >= module_.sites.size() ||
            module_.sites[instruction.site].function >= module_.functions.size())
            return "no such site";
        if (size_t{instruction.first} + instruction.result_count + instruction.operand_count >
                function_.register_lists.size() ||
            !are_registers(function_.results_of(instruction)) ||
            !are_registers(function_.operands_of(instruction)))
            return "no such register";
        const Kinds results = kinds_of(function_, function_.results_of(instruction));
        const Kinds operands = kinds_of(function_, function_.operands_of(instruction));
        if (!matches_shape(op.results, results) || !matches_shape(op.operands, operands))
            return "its registers do not have the operation's shape";
        if (!has_valid_immediate(instruction)) return "its immediate is out of range";
        if (!kinds_agree(instruction, results, operands)) return "the kinds of its words disagree";
        return nullptr;
    }

    bool has_valid_immediate(const Instruction& instruction) const {
        const Immediate& immediate = instruction.immediate;
        const auto is_target = [&](BlockId block) { return block != 0 && block < function_.blocks.size(); };
        const auto is_below = [&](size_t count) { return static_cast<size_t>(immediate.value) < count; };
        switch (info(instruction.op).immediate) {
            case ImmediateKind::Text: return is_below(module_.texts.size());
            case ImmediateKind::Width: return immediate.value == 32 || immediate.value == 64;
            case ImmediateKind::Condition: return immediate.condition <= Condition::GreaterEqual;
            case ImmediateKind::Places: return is_below(19);
            case ImmediateKind::Type: return immediate.type != nullptr && immediate.type->element != nullptr;
            case ImmediateKind::Global: return is_below(module_.globals.size());
            case ImmediateKind::Function: return is_below(module_.functions.size());
            case ImmediateKind::Builtin: return is_below(module_.builtin_calls.size());
            case ImmediateKind::Target: return is_target(immediate.targets[0]);
            case ImmediateKind::Targets:
                return is_target(immediate.targets[0]) && is_target(immediate.targets[1]);
            default: return true;
        }
    }

    bool kinds_agree(const Instruction& instruction, const Kinds& results, const Kinds& operands) const {
        const auto index = [&] { return static_cast<size_t>(instruction.immediate.value); };
        switch (instruction.op) {
            case Op::Const: return results[0] != WordKind::Ref || index() == 0;
            case Op::Move: return results == operands;
            case Op::LoadGlobal:
            case Op::TakeGlobal: return results[0] == module_.globals[index()];
            case Op::StoreGlobal: return operands[0] == module_.globals[index()];
            case Op::Return: return operands == function_.results;
            case Op::CallClosure: return !operands.empty() && operands[0] == WordKind::Ref;
            case Op::Call: {
                const Function& callee = module_.functions[index()];
                return results == callee.results && operands == kinds_of(callee, callee.parameters);
            }
            case Op::CallBuiltin: {
                const BuiltinCall& call = module_.builtin_calls[index()];
                Kinds taken, given = call.changes_first ? call.parameters[0]->words : Kinds{};
                for (const Type* type : call.parameters)
                    taken.insert(taken.end(), type->words.begin(), type->words.end());
                given.insert(given.end(), call.result->words.begin(), call.result->words.end());
                return operands == taken && results == given;
            }
            default: return true;
        }
    }

    std::string check_flow() const {
        Function ordered = function_;
        order_blocks(ordered);
        const Flow flow(ordered);
        const Dominators dominators(ordered, flow);
        for (BlockId block = 0; block < ordered.blocks.size(); ++block)
            for (const BlockId next : successors(ordered.blocks[block]))
                if (is_back_edge(block, next) && !dominators.dominates(next, block))
                    return "a loop has two ways in";

        std::vector<bool> is_parameter(ordered.registers.size());
        for (const Register parameter : ordered.parameters) is_parameter[parameter] = true;
        const Liveness liveness(ordered, flow);
        for (const Register live : liveness.live_in(0))
            if (!is_parameter[live]) return fmt::format("register {} may be read before it is written", live);
        return "";
    }

    const Module& module_;
    const Function& function_;
};

}  // namespace

std::string verify(const Module& module) {
    if (module.entry >= module.functions.size()) return "the module has no entry";
    for (FunctionId id = 0; id < module.functions.size(); ++id) {
        const std::string problem = Verifier(module, module.functions[id]).check_function();
        if (!problem.empty()) return fmt::format("@{}:{}: {}", id, module.functions[id].name, problem);
    }
    return "";
}

}  // namespace rk::ir
