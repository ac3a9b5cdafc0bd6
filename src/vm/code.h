#pragma once

#include <string>
#include <vector>

#include "ir/module.h"

namespace rk::vm {

/// Code is a run of units: a step's or a chain's number, then the step's operands. A constant takes two
/// units.
using Unit = uint32_t;

enum class Step : Unit {
#define STEP(name, operands, ...) name,
#include "vm/steps.def"
    FirstChain
};

/// The IR instruction that the code from `offset` on was made for.
struct Origin {
    uint32_t offset;
    const ir::Instruction* instruction;
};

/// One module's code. It points into the module.
struct Bytecode {
    std::vector<Unit> units;
    std::vector<uint32_t> entries;  ///< by function
    std::vector<Origin> origins;    ///< in rising order
    uint32_t largest_frame = 0;     ///< in slots, with the arguments of its calls
};

/// `texts` holds the address of each of the module's texts.
Bytecode encode(const ir::Module& module, std::span<const ir::Word> texts);
/// Replaces steps by the chains that start with them.
void link_chains(std::vector<Unit>& units);
/// Takes code whose chains are not linked yet, and marks where they will be.
std::string disassemble(const ir::Module& module, const Bytecode& code);

}  // namespace rk::vm
