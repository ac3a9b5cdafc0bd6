// What an editor is told about the names in a program.

#include "check/program.h"

namespace rk::check {

Mention describe_variable(const Session& session, const Variable& variable) {
    const syntax::Tree& tree = session.tree;
    const Type* type = variable.slot.type;
    const NodeKind kind = tree[variable.declaration].kind;
    const std::string_view name = tree.name(variable.declaration);
    std::string description = fmt::format("{}{}",
                                          kind == NodeKind::Let   ? "let "
                                          : kind == NodeKind::Var ? "var "
                                                                  : "",
                                          name);
    if (!type->is(Kind::Unknown)) description += fmt::format(": {}", session.language.name_of(type));
    const Span definition = tree[variable.declaration].name_span;
    return {Mention::Role::Variable, std::string(name), description, {}, type, definition, definition};
}

void Program::mention_variable(const Variable& variable, Span span, Span scope) {
    if (request.mentions == nullptr) return;
    Mention& mention = mentions.emplace_back(describe_variable(session, variable));
    mention.span = span;
    mention.scope = scope;
}

void Program::mention_routine(const Routine& routine, Span span) {
    const syntax::Node& node = tree[routine.node];
    if (request.mentions == nullptr || node.kind == NodeKind::Lambda) return;
    const bool is_struct = node.kind == NodeKind::Struct;
    const SourceFile& file = sources.file_at(node.span.begin);
    mentions.push_back({is_struct ? Mention::Role::Struct : Mention::Role::Function,
                        std::string(routine.name),
                        (is_struct ? "struct " : "fn ") + functions.describe_head(routine),
                        {},
                        routine.result,
                        span ? span : node.name_span,
                        node.name_span,
                        span ? Span{} : file.span(0, file.text.size())});
    if (!is_struct || span) return;
    for (size_t i = 0; i < routine.parameters.size(); ++i) {
        const NodeId field = routine.parameters[i];
        mention_field(routine.result, routine.result->fields[i], tree[field].name_span);
        mention_type(tree.child(field, 0), routine.types[i]);
    }
}

void Program::mention_field(const Type* owner, const ir::Field& field, Span span) {
    if (request.mentions == nullptr) return;
    const auto declaration = static_cast<NodeId>(owner->origin);
    const Span definition = declaration == NodeId::None
                                ? Span{}
                                : tree[tree.child(declaration, &field - owner->fields.data())].name_span;
    mentions.push_back({Mention::Role::Field,
                        field.name,
                        field.name + ": " + field.type->name,
                        {},
                        field.type,
                        span,
                        definition});
}

void Program::mention_builtin(const Overload& overload, std::string_view name, Span span) {
    if (request.mentions == nullptr) return;
    std::string_view doc = overload.doc;
    for (const Overload& other : session.library->find(name))
        if (doc.empty()) doc = other.doc;
    mentions.push_back({Mention::Role::Builtin, std::string(name), std::string(overload.text), doc,
                        overload.signature.result.type, span});
}

void Program::mention_type(NodeId node, const Type* type) {
    if (request.mentions == nullptr || node == NodeId::None) return;
    const NodeKind kind = tree[node].kind;
    if (kind == NodeKind::NamedType && type->is(Kind::Struct) && type->origin != 0)
        mention_routine(functions.routine_of(type), tree[node].span);
    else if (type->element != nullptr && kind != NodeKind::FunctionType && tree[node].child_count > 0)
        mention_type(tree.children(node).back(), type->element);
}

}  // namespace rk::check
