#pragma once

#include <gtest/gtest.h>

#include <bit>
#include <cmath>
#include <sstream>

#include "ir/builder.h"
#include "ir/op_info.h"
#include "ir/prepare.h"
#include "ir/verifier.h"
#include "native/native.h"
#include "runtime/call.h"
#include "values/rate_table.h"
#include "vm/vm.h"

namespace rk::native {

using ir::Op;
using ir::Register;
using ir::Word;
using ir::WordKind;
using Words = std::vector<Word>;
using Registers = std::vector<Register>;

/// Writes a function whose instructions each have a site of their own.
class Writing : public ir::Builder {
public:
    Writing(ir::Module& module, ir::FunctionId id) : module_(module), id_(id) {
        if (module.functions.size() <= id) module.functions.resize(id + 1);
        function.name = "f" + std::to_string(id);
        next_site();
    }

    void add(Op op, const Registers& results, const Registers& operands, ir::Immediate immediate = {}) {
        next_site();
        emit(op, {results.data(), results.size()}, {operands.data(), operands.size()}, immediate);
    }
    Register make(Op op, const Registers& operands, ir::Immediate immediate = {},
                  WordKind kind = WordKind::Int) {
        const Register result = add_register(kind);
        add(op, {result}, operands, immediate);
        return result;
    }
    void give(const Registers& results) {
        function.results.clear();
        for (const Register result : results) function.results.push_back(kind_of(result));
        finish_block(Op::Return, {results.data(), results.size()});
    }
    void done() { module_.functions[id_] = finish(); }

private:
    void next_site() {
        site = static_cast<ir::SiteId>(module_.sites.size());
        module_.sites.push_back({{site + 1, site + 2}, id_});
    }

    ir::Module& module_;
    ir::FunctionId id_;
};

/// Runs modules on both back ends, which share one context.
class BothBackends : public testing::Test {
protected:
    struct Loaded {
        runtime::Backend::Handle native, vm;
        std::vector<WordKind> results;
        size_t globals;
    };

    BothBackends() { arm(); }

    void arm(size_t stack_bytes = size_t{4} << 20) {
        guard.arm(reinterpret_cast<uintptr_t>(__builtin_frame_address(0)) - stack_bytes);
    }

    Loaded load(ir::Module module, bool optimise = false) {
        EXPECT_EQ(ir::verify(module), "");
        ir::prepare(module, optimise);
        return {native->load(module), vm->load(module), module.functions[module.entry].results,
                module.globals.size()};
    }

    /// All that can be seen of a run.
    std::string outcome(runtime::Backend& backend, const Loaded& loaded, const Words& arguments) {
        context.globals.assign(loaded.globals, 0);
        output.str("");
        Words results(loaded.results.size());
        const size_t objects_before = heap.live_objects();
        std::string seen;
        try {
            backend.run(&backend == native.get() ? loaded.native : loaded.vm, arguments, results);
            for (size_t index = 0; index < results.size(); ++index)
                seen += show(loaded.results[index], results[index]) + " ";
            if (heap.live_objects() != objects_before) seen += "leaked";
        } catch (const Error& error) {
            seen = fmt::format("{}: {} at {}", name_of(error.diagnostic.code), error.what(),
                               error.diagnostic.span.begin);
            for (const StackFrame& frame : error.diagnostic.stack)
                seen += fmt::format(", {} {}", frame.function, frame.span.begin);
        }
        return seen + output.str();
    }

    /// Gives the outcome that they agree on.
    std::string agreed(const Loaded& loaded, const Words& arguments = {}) {
        std::string seen = outcome(*native, loaded, arguments);
        EXPECT_EQ(seen, outcome(*vm, loaded, arguments)) << "on " << testing::PrintToString(arguments);
        return seen;
    }

    /// Registers a built-in that takes and gives these types.
    static ir::Immediate add_builtin(ir::Module& module, const ir::Builtin& builtin,
                                     const std::vector<const ir::Type*>& parameters, const ir::Type* result) {
        ir::BuiltinCall call{.builtin = &builtin, .parameters = parameters, .result = result};
        uint32_t offset = 0;
        for (const ir::Type* parameter : parameters) {
            call.offsets.push_back(offset);
            offset += parameter->size();
        }
        module.builtin_calls.push_back(call);
        return {std::ssize(module.builtin_calls) - 1};
    }

    static std::string show(WordKind kind, Word word) {
        if (kind != WordKind::Float) return std::to_string(static_cast<int64_t>(word));
        const auto number = std::bit_cast<double>(word);
        return std::isnan(number) ? "nan" : fmt::format("{}", number);
    }

    struct NoHost : Host {
        bool exists(const std::string& /*path*/) override { return false; }
        std::unique_ptr<Reader> open(const std::string& /*path*/) override { return nullptr; }
        std::unique_ptr<Writer> replace(const std::string& /*path*/) override { return nullptr; }
        int64_t today() override { return 0; }
    };

    Guard guard;
    ir::TypeTable types;
    CurrencyTable currencies;
    RateTable rates;
    runtime::Heap heap{guard, types};
    NoHost host;
    std::istringstream input;
    std::ostringstream output, prompts;
    runtime::Context context{guard, types, currencies, rates, heap, host, input, output, prompts};
    std::unique_ptr<runtime::Backend> native = native::make_backend(context);
    std::unique_ptr<runtime::Backend> vm = vm::make_backend(context);
};

}  // namespace rk::native
