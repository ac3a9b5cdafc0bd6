#include "engine/session.h"

#include <algorithm>
#include <ostream>
#include <utility>

#include "check/language.h"
#include "engine/globals.h"
#include "engine/loader.h"
#include "engine/sandbox.h"
#include "formats/rates/rate_file.h"
#include "ir/prepare.h"
#include "ir/printer.h"
#include "runtime/backend.h"
#include "syntax/parse.h"
#include "values/rate_table.h"
#include "vm/vm.h"
#if RECKON_NATIVE
#include "native/native.h"
#endif

namespace rk::engine {
namespace {

using Kind = Outcome::Kind;

/// Thrown when the errors that end the work are among the collected diagnostics.
struct Rejection {};

bool is_bound(Code code) {
    return code == Code::timed_out || code == Code::cancelled || code == Code::out_of_memory;
}

std::unique_ptr<runtime::Backend> make_backend([[maybe_unused]] BackendKind kind, runtime::Context& context) {
#if RECKON_NATIVE
    if (kind == BackendKind::Native) return native::make_backend(context);
#endif
    return vm::make_backend(context);
}

}  // namespace

int Outcome::exit_status() const {
    switch (kind) {
        case Kind::Misused: return 64;
        case Kind::Rejected: return 65;
        case Kind::Unreadable: return 66;
        case Kind::Failed: return 70;
        default: return program_status;
    }
}

class Session::State {
public:
    State(Settings settings, Environment environment)
        : settings_(std::move(settings)),
          environment_(std::move(environment)),
          guard_(environment_.supervisor.guard()),
          sandbox_(environment_.host),
          script_host_(settings_.sandbox ? sandbox_ : environment_.host),
          loader_(settings_, environment_.host, script_host_, guard_, diagnostics_),
          heap_(guard_, types_),
          context_{guard_,
                   types_,
                   currencies_,
                   rates_,
                   heap_,
                   script_host_,
                   environment_.input,
                   environment_.output,
                   environment_.prompts,
                   settings_.arguments},
          globals_(context_) {
        context_.on_warning = [this](const Diagnostic& warning) { report(warning); };
    }

private:
    friend class Session;

    struct Function {
        runtime::Backend::Handle handle;
        std::vector<const ir::Type*> parameters;
        const ir::Type* result;
        size_t argument_words = 0;
    };
    /// What an entry may change besides the variables.
    struct Snapshot {
        check::Checker checker;
        CurrencyTable currencies;
        RateTable rates;
    };

    /// Does `work` under the supervisor, and turns what it throws into a report and an outcome.
    Outcome attempt(const std::function<void()>& work) {
        outcome_ = {};
        failure_kind_ = Kind::Rejected;
        try {
            environment_.supervisor.run(work);
            report_collected();
        } catch (const Rejection&) {
            const auto& all = diagnostics_.all();
            const bool hit_bound =
                std::any_of(all.begin(), all.end(), [](const auto& one) { return is_bound(one.code); });
            outcome_ = {hit_bound ? Kind::Failed : Kind::Rejected};
            report_collected();
        } catch (const Error& error) {
            outcome_ = {is_bound(error.diagnostic.code) ? Kind::Failed : kind_of(error.diagnostic.code)};
            const bool is_first = !diagnostics_.has_errors();
            report_collected();
            if (is_first || !settings_.first_error_only) report(error.diagnostic);
        }
        return outcome_;
    }

    Kind kind_of(Code code) const {
        if (code == Code::surplus_argument || code == Code::invalid_setting) return Kind::Misused;
        return failure_kind_ == Kind::Unreadable && code != Code::unreadable_file ? Kind::Rejected
                                                                                  : failure_kind_;
    }

    void report(Diagnostic diagnostic) {
        if (diagnostic.code == Code::stack_overflow && failure_kind_ == Kind::Rejected)
            diagnostic.suggest(
                "the compiler has run out of stack; shorten this chain, or state functions' result types");
        if (environment_.output.good()) environment_.output.rdbuf()->pubsync();
        environment_.report(diagnostic, loader_.sources);
    }

    void report_collected() {
        if (diagnostics_.all().empty()) return;
        Diagnostics collected = std::exchange(diagnostics_, {});
        collected.sort_by_position();
        for (const Diagnostic& diagnostic : collected.all()) {
            report(diagnostic);
            if (settings_.first_error_only && diagnostic.severity == Severity::Error) return;
        }
        if (collected.dropped() != 0) report(describe(Code::diagnostics_left_out, collected.dropped()));
    }

    const SourceFile& read(Source source) {
        failure_kind_ = Kind::Unreadable;
        const SourceFile& file = loader_.add(std::move(source));
        failure_kind_ = Kind::Rejected;
        return file;
    }

    void load_rates() {
        failure_kind_ = Kind::Unreadable;
        for (const std::string& path : settings_.rate_files) {
            const RateLoad load = load_rate_file(path, *environment_.host.open(path), rates_, currencies_,
                                                 guard_, {.diagnostics = &diagnostics_});
            if (load == RateLoad::Failed) throw Rejection{};
            has_rates_ |= load == RateLoad::Loaded;
        }
        failure_kind_ = Kind::Rejected;
    }

    /// Sets up the language that the first source is written in.
    void start(const SourceFile& file) {
        if (checker_) return;
        load_rates();
        dialects::Setup setup{
            context_,  diagnostics_, settings_.syntax, loader_.folder_of(file), settings_.executable_folder,
            has_rates_};
        language_ = loader_.dialect->make_language(setup);
        if (diagnostics_.has_errors()) throw Rejection{};
        checker_.emplace(*language_, loader_.tree, loader_.sources, types_, currencies_, loader_, guard_,
                         environment_.supervisor.bounds().max_memory);
    }

    ir::Module compile(const SourceFile& file, check::Request request) {
        if (const auto& arguments = settings_.arguments;
            loader_.dialect->argument_names_entry && !arguments.empty()) {
            if (arguments.size() > 1)
                raise(Code::surplus_argument, excerpt(arguments[1]), loader_.dialect->name);
            request.entry = arguments[0];
        }
        start(file);
        std::optional<ir::Module> module = checker_->check(loader_.parse(file), request, diagnostics_);
        if (!module) throw Rejection{};
        return std::move(*module);
    }

    void prepare(ir::Module& module) {
        ir::prepare(module, settings_.optimise, guard_);
        if (settings_.inspect) settings_.inspect(module);
    }

    runtime::Backend& backend() {
        if (!backend_) backend_ = make_backend(settings_.backend, context_);
        return *backend_;
    }

    runtime::Backend::Handle load(ir::Module module) {
        report_collected();
        prepare(module);
        globals_.lay_out(module.globals);
        return backend().load(std::move(module));
    }

    void execute(ir::Module module) {
        const runtime::Backend::Handle handle = load(std::move(module));
        failure_kind_ = Kind::Failed;
        try {
            ir::Word status = 0;
            backend_->run(handle, {}, {&status, 1});
            outcome_ = {Kind::Finished, static_cast<int>(status)};
        } catch (const runtime::Exit& exit) {
            outcome_ = {Kind::Exited, exit.status};
        }
        context_.flush();
    }

    std::string show(const SourceFile& file, Stage stage) {
        if (stage == Stage::Tokens)
            return syntax::dump_tokens(loader_.dialect->grammar(), file, settings_.syntax, diagnostics_);
        if (stage == Stage::Tree) return syntax::dump_tree(loader_.tree, loader_.parse(file));
        ir::Module module = compile(file, {});
        prepare(module);
        globals_.lay_out(module.globals);
        return stage == Stage::Ir ? ir::to_string(module) : backend().disassemble(module);
    }

    const Function& function_for(std::string_view name, Exchange& exchange) {
        std::pair key(std::string(name), exchange.types(context_));
        if (const auto known = functions_.find(key); known != functions_.end()) return known->second;

        std::optional<check::Checker::Invocation> invocation =
            checker_->check_call(name, key.second, diagnostics_);
        if (!invocation) throw Rejection{};
        Function function{load(std::move(invocation->module)), key.second, invocation->result};
        for (const ir::Type* type : function.parameters) function.argument_words += type->size();
        return functions_.emplace(std::move(key), std::move(function)).first->second;
    }

    void invoke(std::string_view name, Exchange& exchange) {
        if (!checker_) raise(Code::invalid_setting, "no script has been loaded");
        const Function& function = function_for(name, exchange);
        failure_kind_ = Kind::Failed;
        call_words_.resize(function.argument_words + function.result->size());
        const std::span<ir::Word> arguments = std::span(call_words_).first(function.argument_words);
        const std::span<ir::Word> results = std::span(call_words_).subspan(function.argument_words);
        exchange.give(context_, function.parameters, {arguments.data()});
        try {
            backend_->run(function.handle, arguments, results);
        } catch (const runtime::Exit& exit) {
            raise(Code::exit_in_call, excerpt(name), exit.status);
        }
        context_.flush();
        exchange.take(context_, {function.result, results.data()});
        heap_.release_value(function.result, results.data());
        const ir::Word* words = arguments.data();
        for (const ir::Type* type : function.parameters) {
            heap_.release_value(type, words);
            words += type->size();
        }
    }

    /// An attempt whose changes to the variables stand only if it ends well.
    Outcome transact(const std::function<void()>& work) {
        context_.warned.clear();
        globals_.save();
        try {
            attempt(work);
        } catch (...) {
            globals_.roll_back();  // the host's own code has thrown
            throw;
        }
        if (outcome_.kind == Kind::Finished)
            globals_.commit();
        else
            globals_.roll_back();
        return outcome_;
    }

    Outcome evaluate(Source source, Echo echo) {
        std::optional<Snapshot> before;
        const Loader::Files files = loader_.files;
        const auto undo = [&] {
            loader_.files = files;
            if (!before) return;
            *checker_ = before->checker;
            currencies_ = std::move(before->currencies);
            rates_ = std::move(before->rates);
        };
        functions_.clear();
        try {
            transact([&] {
                const SourceFile& file = read(std::move(source));
                start(file);
                before.emplace(Snapshot{*checker_, currencies_, rates_});
                execute(compile(file, {.echo = echo, .is_incremental = true}));
            });
        } catch (...) {
            undo();
            throw;
        }
        if (outcome_.kind != Kind::Finished) undo();
        return outcome_;
    }

    const Settings settings_;
    const Environment environment_;
    Guard& guard_;
    Sandbox sandbox_;
    Host& script_host_;
    Diagnostics diagnostics_;  ///< those that are still to be reported
    Loader loader_;
    ir::TypeTable types_;
    CurrencyTable currencies_;
    RateTable rates_;
    bool has_rates_ = false;
    runtime::Heap heap_;
    runtime::Context context_;
    Globals globals_;
    std::unique_ptr<check::Language> language_;
    std::optional<check::Checker> checker_;
    std::unique_ptr<runtime::Backend> backend_;
    std::map<std::pair<std::string, std::vector<const ir::Type*>>, Function> functions_;
    std::vector<ir::Word> call_words_;
    Outcome outcome_;
    Kind failure_kind_ = Kind::Rejected;  ///< what an error means at the present stage
};

Session::Session(Settings settings, Environment environment)
    : state_(std::make_unique<State>(std::move(settings), std::move(environment))) {}

Session::~Session() = default;

Outcome Session::run(Source source, Echo echo) {
    State& state = *state_;
    return state.attempt(
        [&] { state.execute(state.compile(state.read(std::move(source)), {.echo = echo})); });
}

Outcome Session::check(Source source, std::vector<check::Mention>* mentions) {
    State& state = *state_;
    return state.attempt([&] { state.compile(state.read(std::move(source)), {.mentions = mentions}); });
}

Outcome Session::dump(Source source, Stage stage) {
    State& state = *state_;
    return state.attempt([&] {
        const std::string text = state.show(state.read(std::move(source)), stage);
        state.failure_kind_ = Kind::Failed;
        state.context_.write(text);
        state.context_.flush();
        if (state.diagnostics_.has_errors()) throw Rejection{};
    });
}

Outcome Session::evaluate(Source source, Echo echo) {
    return state_->evaluate(std::move(source), echo);
}

Outcome Session::call(std::string_view function, Exchange& exchange) {
    return state_->transact([&] { state_->invoke(function, exchange); });
}

const dialects::Dialect* Session::dialect() const {
    return state_->loader_.dialect;
}

const Sources& Session::sources() const {
    return state_->loader_.sources;
}

std::vector<check::Mention> Session::declarations() const {
    return state_->checker_ ? state_->checker_->declarations() : std::vector<check::Mention>();
}

std::vector<check::LibraryEntry> Session::library() const {
    return state_->language_ ? check::library_of(*state_->language_) : std::vector<check::LibraryEntry>();
}

size_t Session::release_and_count_leaks() {
    state_->globals_.release();
    return state_->heap_.live_objects();
}

}  // namespace rk::engine
