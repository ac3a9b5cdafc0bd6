#include "native/module_compiler.h"

#include <algorithm>

#include "native/function_compiler.h"

namespace rk::native {
namespace {

/// A module without globals has one more register, unless it may call another's closures.
RegisterSet available_registers(const ir::Module& module) {
    const auto uses_globals = [](const ir::Function& function) {
        for (const ir::Block& block : function.blocks)
            for (const ir::Instruction& instruction : block.instructions)
                if (ir::info(instruction.op).immediate == ir::ImmediateKind::Global) return true;
        return false;
    };
    const bool needs_pointer = !module.is_whole_program ||
                               std::any_of(module.functions.begin(), module.functions.end(), uses_globals);
    return (general_registers | float_registers) & ~(needs_pointer ? set_of(globals_pointer) : 0);
}

}  // namespace

ModuleCompiler::ModuleCompiler(const ir::Module& of, Runner& runner, Listing& listing)
    : module(of),
      code(listing),
      runner_address(&runner),
      available(available_registers(of)),
      unwinder(listing.new_label("unwind")),
      context_(runner.context),
      functions_(of.functions.size()),
      texts_(of.texts.size()) {}

void ModuleCompiler::compile(const ir::Module& module, Runner& runner, Listing& code) {
    ModuleCompiler compiler(module, runner, code);
    compiler.write_trampoline();
    for (size_t done = 0; done < compiler.wanted_.size(); ++done)
        FunctionCompiler(compiler, compiler.wanted_[done]).compile();
}

Label ModuleCompiler::function(size_t id) {
    if (!functions_[id].isValid()) {
        functions_[id] = code.new_label(module.functions[id].name);
        wanted_.push_back(static_cast<ir::FunctionId>(id));
    }
    return functions_[id];
}

Imm ModuleCompiler::text(size_t index) {
    if (texts_[index] == nullptr) texts_[index] = context_.heap.make_constant(module.texts[index]);
    return texts_[index];
}

/// A Program::Trampoline: it leads from C++'s calling convention to ours and back.
void ModuleCompiler::write_trampoline() {
    const ir::Function& entry = module.functions[module.entry];
    constexpr x86::Gpq saved[] = {x86::rbx, x86::rbp, x86::r12, x86::r13, x86::r14, x86::r15};
    const size_t passed_words =
        Convention::most_stack_words(std::max(entry.parameters.size(), entry.results.size()));
    const x86::Mem results = stack_word(passed_words);
    const Imm frame_bytes(((passed_words + 1) | 1) * word_bytes);

    code.bind(code.new_label("trampoline"));
    for (const x86::Gpq& each : saved) code.emit(kIdPush, each);
    code.emit(kIdSub, x86::rsp, frame_bytes);
    code.move(x86::rbx, cpp_arguments[0]);
    code.move(results, cpp_arguments[1]);
    code.move(globals_pointer, cpp_arguments[2]);
    code.move(stack_limit_pointer, Imm(&context_.guard.stack_limit));

    Convention in, out;
    for (size_t index = 0; index < entry.parameters.size(); ++index)
        code.move(in.next(entry.registers[entry.parameters[index]]), word_at(x86::rbx, index * word_bytes));
    code.call(function(module.entry), {ReturnPoint::Kind::Entry});
    code.move(x86::rbx, results);
    for (size_t index = 0; index < entry.results.size(); ++index)
        code.move(word_at(x86::rbx, index * word_bytes), out.next(entry.results[index]));

    code.emit(kIdAdd, x86::rsp, frame_bytes);
    for (size_t index = std::size(saved); index-- > 0;) code.emit(kIdPop, saved[index]);
    code.emit(kIdRet);

    write_unwinder();
    const Listing::Piece whole = code.cut();
    code.assemble({&whole, 1}, 0);
}

/// It drops every frame and returns to the trampoline as the entry would, though with meaningless results.
void ModuleCompiler::write_unwinder() {
    code.bind(unwinder);
    code.move(cpp_arguments[0], runner_address);
    code.move(cpp_arguments[1], x86::rsp);
    code.emit(kIdAnd, x86::rsp, Imm(-2 * word_bytes));
    call_cpp(&Runner::unwind, "Runner::unwind");
    code.move(x86::rsp, x86::rax);
    code.emit(kIdRet);
}

}  // namespace rk::native
