#include "check/program.h"

#include "base/limits.h"
#include "check/body.h"

namespace rk::check {

Program::Program(const Session& of, Facts& known, const Request& asked)
    : session(of),
      language(of.language),
      tree(of.tree),
      sources(of.sources),
      types(of.types),
      currencies(of.currencies),
      facts(known),
      request(asked),
      top_level(of.top_level),
      overloads(*of.library, *of.runtime),
      functions(*this) {
    module.entry = add_function();
    module.is_whole_program = !request.is_incremental;
}

void Program::write_run(NodeId root, std::span<const NodeId> routines) {
    const bool is_script = language.rules.entries.empty();
    if (!is_script) find_entry_function(root);

    Emitter emit(*this, module.entry);
    if (is_script) emit.function.name = "<top level>";
    Body(emit, root).file(root, is_script ? request.echo : Request::Echo::Nothing);
    emit.finish_with(entry_function == NodeId::None ? emit.integer_value(0) : call_entry_function(emit));
    functions.write_pending();
    functions.check_unused(routines);
    if (request.is_incremental) return;  // a later entry may yet use a variable
    Body top(emit, root);
    for (const Global& global : top_level.globals) top.warn_of_lost_change(global.variable);
}

void Program::find_entry_function(NodeId root) {
    std::vector<std::string_view> names = language.rules.entries;
    if (!request.entry.empty()) names = {request.entry};
    for (const std::string_view name : names) {
        const auto found = session.main.functions.find(session.tree.intern(name));
        if (found == session.main.functions.end()) continue;
        const Routine& head = functions.routine(found->second);
        const Span span = tree[head.node].name_span;
        if (!head.names.empty())
            diagnostics.report(span, Code::bad_entry, name, "take no parameters");
        else if (language.rules.entry_gives_status && head.result != types.integer &&
                 head.result != types.unknown)
            diagnostics.report(span, Code::bad_entry, name, "return `int`");
        else
            entry_function = head.node;
        return;
    }
    if (session.main.is_damaged) return;
    Spelling spelling(names[0]);
    for (const auto& function : session.main.functions) spelling.offer(tree.text(function.first));
    const uint32_t start = sources.file_at(tree[root].span.begin).base;
    diagnostics.report({start, start}, Code::no_entry, excerpt(names[0])).suggest(spelling.hint());
}

Value Program::call_entry_function(Emitter& emit) {
    emit.at(tree[entry_function].name_span);
    const Value result = functions.call(emit, entry_function, {});
    if (result.is_absent()) return emit.integer_value(0);
    language.conclude(emit, result, request.echo != Request::Echo::Nothing);
    return language.rules.entry_gives_status ? result : emit.integer_value(0);
}

const Type* Program::write_call(std::string_view name, std::span<const Type* const> arguments) {
    const auto found = session.main.functions.find(session.tree.intern(name));
    if (found == session.main.functions.end()) {
        Spelling spelling(name);
        for (const auto& function : session.main.functions) spelling.offer(tree.text(function.first));
        diagnostics.report({}, Code::unknown_function, excerpt(name)).suggest(spelling.hint());
        return types.unknown;
    }
    Emitter emit(*this, module.entry);
    emit.at(tree[found->second].name_span);
    Arguments passed;
    for (const Type* type : arguments) passed.values.push_back(emit.parameter(type));
    const Value result = functions.call(emit, found->second, std::move(passed));
    emit.finish_with(result);
    functions.write_pending();
    return result.type;
}

ir::FunctionId Program::add_function() {
    module.functions.emplace_back();
    return static_cast<ir::FunctionId>(module.functions.size() - 1);
}

ir::SiteId Program::add_site(ir::Site site) {
    module.sites.push_back(site);
    return static_cast<ir::SiteId>(module.sites.size() - 1);
}

std::pair<std::string_view, int64_t> Program::add_text(std::string_view text) {
    const auto [entry, is_new] = texts_.try_emplace(std::string(text), module.texts.size());
    if (is_new) module.texts.emplace_back(text);
    return *entry;
}

int64_t Program::add_builtin_call(ir::BuiltinCall call) {
    module.builtin_calls.push_back(std::move(call));
    return static_cast<int64_t>(module.builtin_calls.size() - 1);
}

uint32_t Program::add_global_words(const Type* type) {
    std::vector<WordKind>& words = top_level.words;
    words.insert(words.end(), type->words.begin(), type->words.end());
    return static_cast<uint32_t>(words.size()) - type->size();
}

void Program::spend(size_t operations) {
    constexpr size_t bytes_per_operation = 100;
    constexpr size_t bytes_always_allowed = size_t{64} << 20;
    session.guard.poll();
    spent_ += operations;
    constexpr size_t bytes_of_operation = 100;
    if (request.mentions != nullptr) editor_memory_.add(operations * bytes_of_operation);
    if (spent_ > limits::operations) raise(Code::program_too_large, limits::operations / 1'000'000);
    if (session.max_memory != 0 &&
        spent_ * bytes_per_operation > std::max(session.max_memory, bytes_always_allowed))
        raise(Code::out_of_memory,
              fmt::format("compiling the program needs more than the {} bytes allowed", session.max_memory));
}

const Type* Program::resolve_type(NodeId node) {
    if (node == NodeId::None) return nullptr;
    mention_type(node);
    return check::resolve_type(session, node, diagnostics);
}

}  // namespace rk::check
