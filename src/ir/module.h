#pragma once

#include <span>
#include <string>
#include <vector>

#include "base/source.h"
#include "ir/builtin.h"
#include "ir/type.h"

/// The IR is a graph of blocks over word-sized registers, which may be assigned many times. Every register is
/// written on every path to a read. The checker never counts references: a Ref register owns its object for
/// as long as it is live, and a pass makes that explicit.
namespace rk::ir {

enum class Op : uint8_t {
#define OP(name, results, operands, immediate, effects) name,
#include "ir/ops.def"
};

enum class Condition : uint8_t { Equal, NotEqual, Less, LessEqual, Greater, GreaterEqual };

using Register = uint32_t;
using BlockId = uint32_t;
using FunctionId = uint32_t;
using SiteId = uint32_t;

/// Where in the source an instruction comes from.
struct Site {
    static constexpr SiteId not_inlined = UINT32_MAX;

    Span span;
    FunctionId function;  ///< the one it was written in
    SiteId inlined_at = not_inlined;
};

struct Access {
    uint32_t stride;
    uint32_t offset;
};

/// ops.def says which member an operation uses.
union Immediate {
    int64_t value = 0;
    Condition condition;
    Access access;
    BlockId targets[2];
    const Type* type;
};

struct Instruction {
    Op op;
    uint16_t result_count;
    uint32_t operand_count;
    uint32_t first;  ///< in Function::register_lists: the results, then the operands
    SiteId site;
    Immediate immediate;
};

struct Block {
    std::vector<Instruction> instructions;  ///< the last one, and no other, ends the block
};

struct Function {
    std::string name;  ///< as a call stack shows it; empty for glue that it leaves out
    std::vector<Register> parameters;
    std::vector<WordKind> results;
    std::vector<WordKind> registers;
    std::vector<Block> blocks;  ///< the first is the entry, and nothing jumps to it; some may be unreachable
    std::vector<Register> register_lists;

    std::span<const Register> results_of(const Instruction& instruction) const {
        return {register_lists.data() + instruction.first, instruction.result_count};
    }
    std::span<const Register> operands_of(const Instruction& instruction) const {
        return {register_lists.data() + instruction.first + instruction.result_count,
                instruction.operand_count};
    }
    std::span<Register> results_of(const Instruction& instruction) {
        return {register_lists.data() + instruction.first, instruction.result_count};
    }
    std::span<Register> operands_of(const Instruction& instruction) {
        return {register_lists.data() + instruction.first + instruction.result_count,
                instruction.operand_count};
    }
};

struct Module {
    std::vector<Function> functions;
    FunctionId entry = 0;
    std::vector<Site> sites;
    std::vector<std::string> texts;
    std::vector<BuiltinCall> builtin_calls;
    /// The words of the top-level variables, which start as zeros. Later modules of a session add to them.
    std::vector<WordKind> globals;
    /// No other module shares the globals, and the entry runs once.
    bool is_whole_program = true;
};

}  // namespace rk::ir
