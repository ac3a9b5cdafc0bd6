#include "native/native.h"

#include "native/module_compiler.h"

namespace rk::native {
namespace {

class NativeBackend final : public runtime::Backend {
public:
    explicit NativeBackend(runtime::Context& context) : runner_(context) {}

    Handle load(ir::Module module) override {
        auto program = std::make_unique<Program>();
        program->module = std::move(module);
        Listing code(false);
        ModuleCompiler::compile(program->module, runner_, code);
        code.install(*program);
        runner_.add(*programs_.emplace_back(std::move(program)));
        return programs_.size() - 1;
    }

    void run(Handle module, std::span<const Word> arguments, std::span<Word> results) override {
        const Program& program = *programs_[module];
        std::vector<Word>& globals = runner_.context.globals;
        if (globals.size() < program.module.globals.size()) globals.resize(program.module.globals.size());
        // A run that fails leaves `results` as they were.
        std::vector<Word> given(program.module.functions[program.module.entry].results.size());
        runner_.run(program, arguments.data(), given.data());
        std::copy_n(given.begin(), std::min(given.size(), results.size()), results.begin());
    }

    std::string disassemble(const ir::Module& module) override {
        Listing code(true);
        ModuleCompiler::compile(module, runner_, code);
        return code.text();
    }

private:
    Runner runner_;
    std::vector<std::unique_ptr<Program>> programs_;
};

}  // namespace

std::unique_ptr<runtime::Backend> make_backend(runtime::Context& context) {
    return std::make_unique<NativeBackend>(context);
}

}  // namespace rk::native
