#include "check/checker.h"

#include "base/limits.h"
#include "check/program.h"

namespace rk::check {
namespace {

/// After this many rounds a dynamically typed program is no longer specialised.
constexpr int rounds_of_specialising = 8;

void prepare_next_round(Facts& facts, const Session& session, int round) {
    if (session.language.rules.dynamic != nullptr) {
        facts.is_all_dynamic = round >= rounds_of_specialising;
    } else if (facts.has_learned_variable) {
        // A result may be a lambda that captured the variable as it was, which no wider type covers.
        for (auto& function : facts.functions) function.second.result = session.types.never;
    }
    facts.learned_at = {};
    facts.has_learned_variable = false;
}

/// Writes the module again and again, until a round learns nothing new. The session then holds its variables.
std::optional<ir::Module> settle(Session& session, const Request& request, Diagnostics& diagnostics,
                                 const std::function<void(Program&)>& write) {
    Facts facts;
    for (int round = 1;; ++round) {
        Program program(session, facts, request);
        try {
            write(program);
            if (facts.learned_at && round < limits::inference_rounds) {
                prepare_next_round(facts, session, round);
                continue;
            }
            if (facts.learned_at)
                program.diagnostics.report(*facts.learned_at, Code::cannot_infer,
                                           "this type: it keeps growing", "state the type");
        } catch (const Error& error) {
            const std::vector<ir::Site>& sites = program.module.sites;
            const auto last = std::find_if(sites.rbegin(), sites.rend(),
                                           [](const ir::Site& site) { return bool(site.span); });
            program.diagnostics.add(last == sites.rend() ? Span{} : last->span, error.diagnostic);
        }
        diagnostics.take(std::move(program.diagnostics));
        if (request.mentions != nullptr) *request.mentions = program.finish_mentions();
        if (diagnostics.has_errors()) return std::nullopt;
        program.module.globals = program.top_level.words;
        session.top_level = std::move(program.top_level);
        return std::move(program.module);
    }
}

}  // namespace

Checker::Checker(const Language& language, syntax::Tree& tree, const Sources& sources, ir::TypeTable& types,
                 CurrencyTable& currencies, Importer& importer, Guard& guard, size_t max_memory)
    : session_(std::make_unique<Session>(
          Session{language, tree, sources, types, currencies, importer, guard, max_memory,
                  std::make_shared<Library>(language.rules.library, language, types),
                  std::make_shared<Library>(runtime_topics(), language, types)})) {}

Checker::Checker(const Checker& other) : session_(std::make_unique<Session>(*other.session_)) {}

Checker& Checker::operator=(const Checker& other) {
    if (this != &other) session_ = std::make_unique<Session>(*other.session_);
    return *this;
}

Checker::~Checker() = default;

std::optional<ir::Module> Checker::check(NodeId program, const Request& request, Diagnostics& diagnostics) {
    auto trial = std::make_unique<Session>(*session_);
    const std::vector<NodeId> routines = declare(*trial, program, diagnostics);
    for (const Diagnostic& diagnostic : diagnostics.all())
        if (diagnostic.severity == Severity::Error)
            trial->first_fault = std::min(trial->first_fault, diagnostic.span.begin);
    std::optional<ir::Module> module =
        settle(*trial, request, diagnostics, [&](Program& round) { round.write_run(program, routines); });
    if (module) session_ = std::move(trial);
    return module;
}

std::optional<Checker::Invocation> Checker::check_call(std::string_view function,
                                                       std::span<const Type* const> arguments,
                                                       Diagnostics& diagnostics) {
    const Type* result = nullptr;
    std::optional<ir::Module> module =
        settle(*session_, {.is_incremental = true}, diagnostics,
               [&](Program& round) { result = round.write_call(function, arguments); });
    if (!module) return std::nullopt;
    return Invocation{std::move(*module), result};
}

std::vector<Mention> Checker::declarations() const {
    Facts facts;
    std::vector<Mention> unused;
    const Request request{.mentions = &unused};
    Program program(*session_, facts, request);
    const FileScope& scope = session_->main;
    for (const auto& entry : scope.variables)
        program.mentions.push_back(
            describe_variable(*session_, session_->top_level.globals[entry.second].variable));
    for (const auto& entry : scope.functions)
        program.mention_routine(program.functions.routine(entry.second));
    for (const auto& entry : scope.structs)
        program.mention_routine(program.functions.routine_of(entry.second));
    std::erase_if(program.mentions, [](const Mention& mention) {
        return mention.role == Mention::Role::Field || mention.span != mention.definition;
    });
    return std::move(program.mentions);
}

}  // namespace rk::check
