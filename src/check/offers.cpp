// What could stand at an editor's cursor.

#include "check/body.h"
#include "check/matching.h"

namespace rk::check {
namespace {

bool fits_first(Emitter& emit, Overload overload, std::string_view name, const Type* type) {
    Signature& signature = overload.signature;
    if (signature.names.empty()) return false;
    signature.names.resize(1);
    signature.patterns.resize(1);
    return type->is(Kind::Unknown) || match_overload(emit, overload, {name}, {{emit.fresh(type)}});
}

bool fits_first(Emitter& emit, const Routine& routine, const Type* type) {
    if (routine.types.empty()) return false;
    return type->is(Kind::Unknown) || routine.types[0] == nullptr ||
           emit.conversion_cost({type}, routine.types[0]);
}

std::set<std::string_view> names_of_builtins(const Language& language) {
    std::set<std::string_view> names;
    for (const LibraryEntry& entry : library_of(language)) names.insert(entry.name);
    names.erase("in");  // the one operator that is named like a function
    return names;
}

}  // namespace

void Body::offer_variables(NodeId node) {
    if (at(node).kind != NodeKind::Name || !program_.is_cursor(node)) return;
    const Span span = at(node).name_span;
    for (const auto& [name, index] : innermost_) program_.mention_variable(locals_[index].variable, span);
    for (const auto& [name, index] : file_.variables) {
        const Global& global = program_.top_level.globals[index];
        if ((global.is_set || !is_top_level_) && !innermost_.contains(name))
            program_.mention_variable(global.variable, span);
    }
}

void Program::offer_values(NodeId cursor) {
    const Span span = tree[cursor].name_span;
    const FileScope& scope = session.scope_of(cursor);
    for (const auto& [name, node] : scope.functions) mention_routine(functions.routine(node), span);
    for (const auto& [name, type] : scope.structs) mention_routine(functions.routine_of(type), span);
    for (const std::string_view name : names_of_builtins(language))
        if (const auto overloads = session.library->find(name); name[0] != '.' && !overloads.empty())
            mention_builtin(overloads[0], name, span);
    offer_currencies(cursor);
}

void Program::offer_members(Emitter& emit, NodeId cursor, const Type* owner) {
    const Span span = tree[cursor].name_span;
    const FileScope& scope = session.scope_of(cursor);
    if (owner->is(Kind::Never)) owner = types.unknown;
    if (owner->is(Kind::Struct))
        for (const ir::Field& field : owner->fields) mention_field(owner, field, span);
    for (const auto& [name, node] : scope.functions)
        if (const Routine& routine = functions.routine(node); fits_first(emit, routine, owner))
            mention_routine(routine, span);
    const std::set<std::string_view> names = names_of_builtins(language);
    for (const bool takes_anything : {false, true}) {
        for (const std::string_view name : names) {
            if (scope.functions.contains(session.tree.intern(name))) continue;
            for (const Overload& overload : session.library->find(name))
                if (fits_first(emit, overload, name, owner) &&
                    (overload.signature.patterns[0].form == Pattern::Form::Any) == takes_anything)
                    mention_builtin(overload, name, span);
        }
    }
}

void Program::offer_types(NodeId cursor) {
    const Span span = tree[cursor].span;
    for (const auto& [name, type] : session.scope_of(cursor).structs)
        mention_routine(functions.routine_of(type), span);
    for (const TypeName& entry : language.rules.types)
        mention(
            {.role = Mention::Role::Type, .name = std::string(entry.name), .type = entry.type, .span = span});
    offer_currencies(cursor);
}

void Program::offer_currencies(NodeId cursor) {
    for (uint32_t i = 0; i < currencies.size(); ++i) mention_currency(Currency{i}, tree[cursor].name_span);
}

}  // namespace rk::check
