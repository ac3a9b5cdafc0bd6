#pragma once

#include "ir/flow.h"
#include "ir/ir_text.h"
#include "ir/prepare.h"
#include "ir/printer.h"

namespace rk::ir {

class IrTest : public testing::Test {
protected:
    Module read(const std::string& text) {
        static constexpr Builtin join = {"join(own a: string, b: string) -> string"},
                                 show = {"show(a: string)"};
        return IrReader(types, {{&join, {types.string, types.string}, {0, 1}, types.string, true},
                                {&show, {types.string}, {0}, types.nothing}})
            .read(text);
    }

    /// Checks the module before and after.
    Module prepared(const std::string& text, bool optimise) {
        Module module = read(text);
        EXPECT_EQ(verify(module), "");
        prepare(module, optimise);
        EXPECT_EQ(verify(module), "");
        return module;
    }
    Module optimised(const std::string& text) { return prepared(text, true); }

    /// A function's blocks on one line.
    static std::string body(const Module& module, FunctionId id = 0) {
        std::istringstream lines(to_string(module, id));
        std::string line, text;
        std::getline(lines, line);
        while (std::getline(lines, line))
            text += (text.empty()         ? ""
                     : text.back() == ':' ? " "
                                          : "; ") +
                    line.substr(line.find_first_not_of(' '));
        return text;
    }

    /// How many of an operation a function has, in loops at least so deep.
    static int count(const Module& module, Op op, uint32_t depth = 0, FunctionId id = 0) {
        const Function& function = module.functions[id];
        const Flow flow(function);
        int found = 0;
        for (BlockId block = 0; block < function.blocks.size(); ++block)
            for (const Instruction& instruction : function.blocks[block].instructions)
                found += instruction.op == op && flow.loop_depth(block) >= depth;
        return found;
    }

    TypeTable types;
};

}  // namespace rk::ir
