// People expect `var row = rows[0]; row.paid = true` to change `rows`, and `let total = total + x` in a loop
// to change `total`. Neither does, so a change that can be of no other use gets a warning.

#include "check/body.h"

namespace rk::check {

Variable::Origin Body::origin_of(NodeId initialiser) {
    using enum Variable::Origin;
    NodeId node = initialiser;
    while (at(node).kind == NodeKind::Field) node = child(node, 0);
    if (at(node).kind == NodeKind::Index) return CopyOfElement;
    const Variable* source = at(node).kind == NodeKind::Name ? find_set_variable(at(node).name) : nullptr;
    if (source == nullptr) return New;
    return source->role == Variable::Role::LoopVariable ? CopyOfElement : CopyOfVariable;
}

Value Body::owner_of(NodeId node) {
    const NodeId owner = child(node, 0);
    Value result = value(owner);
    if (Variable* variable = at(owner).kind == NodeKind::Name ? find_set_variable(at(owner).name) : nullptr)
        ++variable->reads_of_a_part;
    return result;
}

void Body::warn_of_lost_change(const Variable& variable) {
    if (!variable.part_changed_at || variable.origin == Variable::Origin::New ||
        !rules_.warns_of_lost_changes)
        return;
    const bool is_element = variable.origin == Variable::Origin::CopyOfElement;
    if (variable.reads > (is_element ? variable.reads_of_a_part : 0) || program_.has_errors()) return;
    emit_.report(variable.part_changed_at, Code::lost_change, tree_.name(variable.declaration))
        .label(at(child(variable.declaration, 1)).span, "copied from here");
}

void Body::warn_of_lost_assignment(const Variable& variable) {
    const NodeKind kind = at(variable.declaration).kind;
    if (!rules_.warns_of_lost_changes || (kind != NodeKind::Let && kind != NodeKind::Var)) return;
    if (variable.reads > 0 || variable.part_changed_at || program_.has_errors()) return;
    const Variable* hidden = find_set_variable(at(variable.declaration).name);
    if (hidden == nullptr || hidden->role != Variable::Role::Mutable) return;
    emit_
        .report(at(variable.declaration).name_span, Code::lost_assignment, tree_.name(variable.declaration),
                kind == NodeKind::Let ? "let" : "var")
        .label(at(hidden->declaration).name_span, "this one stays as it was");
}

}  // namespace rk::check
