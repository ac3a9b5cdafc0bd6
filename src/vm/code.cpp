#include "vm/code.h"

#include <fmt/core.h>

#include <array>
#include <cstring>

namespace rk::vm {
namespace {

struct StepInfo {
    std::string_view name;
    std::string_view operands;
};

constexpr StepInfo step_infos[] = {
#define STEP(name, operands, ...) {#name, operands},
#include "vm/steps.def"
};

struct Chain {
    std::array<Step, 5> steps;
    size_t length;
};

template <typename... Steps>
constexpr Chain chain_of(Steps... steps) {
    return {{steps...}, sizeof...(steps)};
}

using enum Step;
constexpr Chain chains[] = {
#define CHAIN(...) chain_of(__VA_ARGS__),
#include "vm/chains.def"
};

size_t next_step(const std::vector<Unit>& units, size_t at) {
    for (const char operand : step_infos[units[at++]].operands)
        at += operand == 'k' ? 2 : operand == '*' ? 1 + units[at] : 1;
    return at;
}

const Chain* chain_at(const std::vector<Unit>& units, size_t start) {
    for (const Chain& chain : chains) {
        size_t matched = 0;
        for (size_t at = start;
             matched < chain.length && at < units.size() && Step{units[at]} == chain.steps[matched];
             at = next_step(units, at))
            ++matched;
        if (matched == chain.length) return &chain;
    }
    return nullptr;
}

std::string show_step(const std::vector<Unit>& units, size_t at) {
    const StepInfo& step = step_infos[units[at++]];
    std::string text(step.name);
    for (const char operand : step.operands) {
        const Unit unit = units[at++];
        if (operand == 's') text += fmt::format(" s{}", unit);
        if (operand == 'n') text += fmt::format(" {}", unit);
        if (operand == 'j') text += fmt::format(" ->{}", static_cast<Unit>(at + unit));
        if (operand == '*')
            for (Unit i = 0; i < unit; ++i) text += fmt::format(" s{}", units[at++]);
        if (operand != 'k') continue;
        int64_t constant;
        std::memcpy(&constant, &units[at++ - 1], sizeof constant);
        text += constant == static_cast<int32_t>(constant)
                    ? fmt::format(" #{}", constant)
                    : fmt::format(" #{:#x}", static_cast<ir::Word>(constant));
    }
    return text;
}

}  // namespace

void link_chains(std::vector<Unit>& units) {
    for (size_t at = 0, next; at < units.size(); at = next) {
        next = next_step(units, at);
        if (const Chain* chain = chain_at(units, at))
            units[at] = static_cast<Unit>(FirstChain) + static_cast<Unit>(chain - chains);
    }
}

std::string disassemble(const ir::Module& module, const Bytecode& code) {
    std::string text;
    for (size_t id = 0; id < module.functions.size(); ++id) {
        const size_t end = id + 1 < code.entries.size() ? code.entries[id + 1] : code.units.size();
        if (Step{code.units[code.entries[id]]} == Halt) continue;
        text += fmt::format("fn @{}:{}\n", id, module.functions[id].name);
        for (size_t at = code.entries[id]; at < end; at = next_step(code.units, at))
            text += fmt::format("{:>6}  {}{}\n", at, show_step(code.units, at),
                                chain_at(code.units, at) ? " &" : "");
    }
    return text;
}

}  // namespace rk::vm
