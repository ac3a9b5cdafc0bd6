#include "vm/vm.h"

#include <algorithm>
#include <map>

#include "vm/interpreter.h"

namespace rk::vm {
namespace {

class VirtualMachine final : public runtime::Backend {
public:
    explicit VirtualMachine(runtime::Context& context) : context_(context) {}

    Handle load(ir::Module module) override {
        auto loaded = std::make_unique<Loaded>(Loaded{std::move(module), {}});
        std::vector<ir::Word> texts;
        for (const std::string& text : loaded->module.texts)
            texts.push_back(runtime::as_word(context_.heap.make_constant(text)));
        loaded->code = encode(loaded->module, texts);
        link_chains(loaded->code.units);
        stack_.allow_for(loaded->code.largest_frame);
        modules_.push_back(std::move(loaded));
        by_address_.emplace(modules_.back()->code.units.data(), modules_.back().get());
        return modules_.size() - 1;
    }

    void run(Handle handle, std::span<const ir::Word> arguments, std::span<ir::Word> results) override {
        // The entry returns into the end of a call whose results go to the bottom of the stack.
        const auto result_count = static_cast<Unit>(results.size());
        std::vector<Unit> exit = {result_count + 1, result_count};
        for (Unit slot = 0; slot < result_count; ++slot) exit.push_back(slot);
        exit.push_back(static_cast<Unit>(Step::Halt));

        // The frames get as much room as the guard would leave to native code.
        stack_.bound(reinterpret_cast<uintptr_t>(__builtin_frame_address(0)) - context_.guard.stack_limit);
        if (!stack_.reach(exit[0])) context_.guard.trip();
        const Loaded& loaded = *modules_[handle];
        runtime::Execution execution(context_);
        Thread thread = {execution,
                         stack_,
                         &loaded.code.units[loaded.code.entries[loaded.module.entry]],
                         stack_.base() + exit[0],
                         {}};
        thread.frame[-1] = reinterpret_cast<ir::Word>(exit.data());
        std::copy(arguments.begin(), arguments.end(), thread.frame);

        const Outcome outcome = interpret(thread);
        if (thread.frame != stack_.base()) fail(thread, outcome, exit.data());
        std::copy_n(stack_.base(), results.size(), results.begin());
    }

    std::string disassemble(const ir::Module& module) override {
        return vm::disassemble(module, encode(module, std::vector<ir::Word>(module.texts.size())));
    }

private:
    struct Loaded {
        ir::Module module;
        Bytecode code;
    };
    struct Found {
        const ir::Module& module;
        const ir::Instruction& instruction;
    };

    Found instruction_at(const Unit* unit) const {
        const Loaded& loaded = *std::prev(by_address_.upper_bound(unit))->second;
        const auto after = std::upper_bound(
            loaded.code.origins.begin(), loaded.code.origins.end(), unit - loaded.code.units.data(),
            [](ptrdiff_t offset, const Origin& origin) { return offset < origin.offset; });
        return {loaded.module, *std::prev(after)->instruction};
    }

    [[noreturn]] void fail(Thread& thread, Outcome outcome, const Unit* exit) const {
        runtime::Execution& execution = thread.execution;
        const ir::Instruction& failed = instruction_at(thread.next - 1).instruction;
        if (outcome == Outcome::Faulted) execution.fault(failed.op, failed.immediate, thread.operands);
        if (outcome == Outcome::Tripped) execution.trip();
        for (const Unit* unit = thread.next - 1; unit != exit;) {
            const Found place = instruction_at(unit);
            execution.unwind(place.module, place.instruction.site);
            unit = reinterpret_cast<const Unit*>(thread.frame[-1]);
            thread.frame -= *unit;
        }
        execution.finish();
        throw std::logic_error("a call that should never return has returned");
    }

    runtime::Context& context_;
    std::vector<std::unique_ptr<Loaded>> modules_;
    std::map<const Unit*, const Loaded*> by_address_;
    Stack stack_;
};

}  // namespace

std::unique_ptr<runtime::Backend> make_backend(runtime::Context& context) {
    return std::make_unique<VirtualMachine>(context);
}

}  // namespace rk::vm
