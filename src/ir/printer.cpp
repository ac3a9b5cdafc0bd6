#include "ir/printer.h"

#include <bit>

#include "base/diagnostic.h"
#include "ir/liveness.h"

namespace rk::ir {
namespace {

char letter_of(WordKind kind) {
    return "ifr"[static_cast<size_t>(kind)];
}

std::string show_constant(WordKind kind, Word bits) {
    if (kind == WordKind::Ref) return " null";
    if (kind == WordKind::Float) return fmt::format(" #{:#}", std::bit_cast<double>(bits));
    return fmt::format(" #{}", static_cast<int64_t>(bits));
}

/// Each with a space before it.
std::string list_registers(const Function& function, const std::vector<Usage>& usage,
                           std::span<const Register> registers) {
    std::string text;
    for (const Register each : registers)
        text += usage[each].constant ? show_constant(function.registers[each], *usage[each].constant)
                                     : fmt::format(" {}{}", letter_of(function.registers[each]), each);
    return text;
}

std::string show_immediate(const Module& module, const Function& function, const Instruction& instruction) {
    constexpr std::string_view conditions[] = {"==", "!=", "<", "<=", ">", ">="};
    const Immediate& immediate = instruction.immediate;
    switch (info(instruction.op).immediate) {
        case ImmediateKind::None: return "";
        case ImmediateKind::Bits:
            return show_constant(function.registers[function.results_of(instruction)[0]], immediate.value);
        case ImmediateKind::Text: return fmt::format(" \"{}\"", excerpt(module.texts[immediate.value]));
        case ImmediateKind::Width: return immediate.value == 64 ? "" : fmt::format(" {}", immediate.value);
        case ImmediateKind::Condition:
            return fmt::format(" {}", conditions[static_cast<size_t>(immediate.condition)]);
        case ImmediateKind::Places: return fmt::format(" {}", immediate.value);
        case ImmediateKind::Type: return " " + immediate.type->name;
        case ImmediateKind::Access:
            return fmt::format(" *{}+{}", immediate.access.stride, immediate.access.offset);
        case ImmediateKind::Global: return fmt::format(" g{}", immediate.value);
        case ImmediateKind::Function:
            return fmt::format(" @{}:{}", immediate.value, module.functions[immediate.value].name);
        case ImmediateKind::Builtin:
            return fmt::format(" {}", module.builtin_calls[immediate.value].builtin->name());
        case ImmediateKind::Target: return fmt::format(" b{}", immediate.targets[0]);
        case ImmediateKind::Targets:
            return fmt::format(" b{} b{}", immediate.targets[0], immediate.targets[1]);
    }
    return "";
}

}  // namespace

std::string to_string(const Module& module, FunctionId id) {
    const Function& function = module.functions[id];
    const std::vector<Usage> usage = count_usage(function);
    const auto list = [&](std::span<const Register> registers) {
        return list_registers(function, usage, registers);
    };
    std::string text = fmt::format("fn @{}:{}{} ->", id, function.name, list(function.parameters));
    for (const WordKind kind : function.results) text += {' ', letter_of(kind)};
    text += '\n';
    for (BlockId block = 0; block < function.blocks.size(); ++block) {
        text += fmt::format("b{}:\n", block);
        for (const Instruction& instruction : function.blocks[block].instructions) {
            const std::span<const Register> results = function.results_of(instruction);
            if (instruction.op == Op::Const && usage[results[0]].constant) continue;
            text += fmt::format("   {}{} {}{}{}\n", list(results), results.empty() ? "" : " =",
                                info(instruction.op).name, list(function.operands_of(instruction)),
                                show_immediate(module, function, instruction));
        }
    }
    return text;
}

std::string to_string(const Module& module) {
    std::string text;
    for (FunctionId id = 0; id < module.functions.size(); ++id) {
        if (module.functions[id].blocks[0].instructions[0].op == Op::Unreachable) continue;
        if (!text.empty()) text += '\n';
        text += to_string(module, id);
    }
    return text;
}

}  // namespace rk::ir
