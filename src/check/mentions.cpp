// What an editor is told about the names in a program.

#include "check/program.h"

namespace rk::check {
namespace {

/// `name: type`, or the name alone while the type is open.
std::string with_type(const Language& language, std::string_view name, const Type* type) {
    if (type == nullptr || type->is(Kind::Unknown) || type->is(Kind::Never)) return std::string(name);
    return fmt::format("{}: {}", name, language.name_of(type));
}

}  // namespace

Mention describe_variable(const Session& session, const Variable& variable) {
    const syntax::Node& node = session.tree[variable.declaration];
    const std::string_view name = session.tree.name(variable.declaration);
    const char* keyword = node.kind == NodeKind::Let ? "let " : node.kind == NodeKind::Var ? "var " : "";
    return {.role = Mention::Role::Variable,
            .name = std::string(name),
            .description = keyword + with_type(session.language, name, variable.slot.type),
            .type = variable.slot.type,
            .span = node.name_span,
            .definition = node.name_span};
}

void Program::mention(Mention one) {
    editor_memory_.add(2 * sizeof one + one.name.size() + one.description.size());
    mentions.push_back(std::move(one));
}

void Program::mention_variable(const Variable& variable, Span span) {
    if (request.mentions == nullptr) return;
    Mention use = describe_variable(session, variable);
    use.span = span;
    mention(std::move(use));
}

void Program::mention_routine(const Routine& routine, Span span) {
    const syntax::Node& node = tree[routine.node];
    if (request.mentions == nullptr || node.kind == NodeKind::Lambda) return;
    const bool is_struct = node.kind == NodeKind::Struct;
    mention({.role = is_struct ? Mention::Role::Struct : Mention::Role::Function,
             .name = std::string(routine.name),
             .description = (is_struct ? "struct " : "fn ") + functions.describe_head(routine),
             .type = routine.result,
             .span = span ? span : node.name_span,
             .definition = node.name_span});
    if (!is_struct || span) return;
    for (size_t i = 0; i < routine.parameters.size(); ++i) {
        const NodeId field = routine.parameters[i];
        mention_field(routine.result, routine.result->fields[i], tree[field].name_span);
        mention_type(tree.child(field, 0));
    }
}

void Program::mention_label(const Routine& routine, size_t position, Span span) {
    if (request.mentions == nullptr || position >= routine.parameters.size()) return;
    const std::string_view name = routine.names[position].name;
    mention({.role = Mention::Role::Field,
             .name = std::string(name),
             .description = with_type(language, name, routine.types[position]),
             .type = routine.types[position],
             .span = span,
             .definition = tree[routine.parameters[position]].name_span});
}

void Program::mention_field(const Type* owner, const ir::Field& field, Span span) {
    if (request.mentions == nullptr) return;
    const auto declaration = static_cast<NodeId>(owner->origin);
    const Span definition = declaration == NodeId::None
                                ? Span{}
                                : tree[tree.child(declaration, &field - owner->fields.data())].name_span;
    mention({.role = Mention::Role::Field,
             .name = field.name,
             .description = with_type(language, field.name, field.type),
             .type = field.type,
             .span = span,
             .definition = definition});
}

void Program::mention_builtin(const Overload& overload, std::string_view name, Span span) {
    if (request.mentions == nullptr) return;
    std::string_view doc = overload.doc;
    for (const Overload& other : session.library->find(name))
        if (doc.empty()) doc = other.doc;
    // Whether an argument is handed over is nothing that a script can tell.
    std::string head(overload.text.substr(names_in(overload.text).size()));
    if (head.starts_with("(own ")) head.erase(1, 4);
    mention({.role = Mention::Role::Builtin,
             .name = std::string(name),
             .description = std::string(name) + head,
             .doc = doc,
             .type = overload.signature.result.type,
             .span = span});
}

void Program::mention_currency(Currency currency, Span span) {
    if (request.mentions == nullptr) return;
    const std::string_view code = currencies.code(currency);
    const auto declared = session.declared_currencies.find(code);
    mention({.role = Mention::Role::Currency,
             .name = std::string(code),
             .description = fmt::format("currency {}({})", code, currencies.minor_places(currency)),
             .span = span,
             .definition = declared == session.declared_currencies.end() ? Span{} : declared->second.name});
}

void Program::mention_type(NodeId node) {
    if (request.mentions == nullptr || node == NodeId::None) return;
    for (const NodeId part : tree.children(node)) mention_type(part);
    if (tree[node].kind != NodeKind::NamedType) return;
    const auto& structs = session.scope_of(node).structs;
    if (is_cursor(node))
        offer_types(node);
    else if (const auto found = structs.find(tree[node].name); found != structs.end())
        mention_routine(functions.routine_of(found->second), tree[node].span);
    else if (const std::optional<Currency> currency = language.find_currency(currencies, tree.name(node)))
        mention_currency(*currency, tree[node].span);
}

std::vector<Mention> Program::finish_mentions() {
    std::unordered_map<uint32_t, const Type*> results;  // by where the function is named
    for (const auto& [key, known] : facts.functions) {
        const Routine& routine = functions.routine(key.node);
        const Type* result = known.result;
        const bool is_value =
            !result->is(Kind::Unknown) && !result->is(Kind::Never) && !result->is(Kind::Void);
        if (is_value && routine.result == nullptr && !routine.is_generic())
            results[tree[key.node].name_span.begin] = result;
    }
    for (Mention& one : mentions) {
        const auto found = results.find(one.definition.begin);
        if (one.role == Mention::Role::Function && found != results.end())
            one.description += fmt::format(" -> {}", language.name_of(found->second));
    }
    for (const auto& [statement, root] : session.imports) {
        const SourceFile& file = sources.file_at(tree[root].span.begin);
        mentions.push_back({.role = Mention::Role::Import,
                            .name = std::string(tree.name(statement)),
                            .span = tree[statement].name_span,
                            .definition = file.span(0, 0)});
    }
    return std::move(mentions);
}

}  // namespace rk::check
