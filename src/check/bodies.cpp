// The outermost level of a Body: a file's statements, a function from its parameters to its result.

#include "check/body.h"

namespace rk::check {

Body::Body(Emitter& emit, NodeId within)
    : emit_(emit),
      program_(emit.program),
      tree_(program_.tree),
      types_(emit.types),
      language_(emit.language),
      rules_(language_.rules),
      file_(program_.session.scope_of(within)),
      is_damaged_(file_.is_damaged) {}

void Body::file(NodeId program, Request::Echo how) {
    is_top_level_ = true;
    std::span<const NodeId> nodes = tree_.children(program);
    const bool shows_last = how != Request::Echo::Nothing && gives_value(nodes);
    for (const NodeId node : nodes.first(nodes.size() - (shows_last ? 1 : 0))) top_level_statement(node);
    if (shows_last) echo(expression(nodes.back()), how);
}

void Body::top_level_statement(NodeId node) {
    switch (at(node).kind) {
        case NodeKind::Sequence:
            for (const NodeId part : tree_.children(node)) top_level_statement(part);
            break;
        case NodeKind::Let:
        case NodeKind::Var: declaration(node, true); break;
        case NodeKind::Import: {
            const auto found = program_.session.imports.find(node);
            if (found != program_.session.imports.end() &&
                program_.top_level.files_run.insert(found->second).second)
                Body(emit_, found->second).file(found->second, Request::Echo::Nothing);
            break;
        }
        default: statement(node);
    }
    // A function is written before any later variable counts as set, so it knows which ones it must test.
    program_.functions.write_pending();
}

void Body::echo(const Value& value, Request::Echo how) {
    if (value.is_absent() || value.is(Kind::Void)) return;
    emit_.call("$write", {value});
    if (how == Request::Echo::ValueAndType) {
        emit_.write(" : ");
        emit_.write(name_of(value.type));
    }
    emit_.write("\n");
}

Span Body::head_of(const Routine& routine) const {
    const syntax::Node& node = at(routine.node);
    return node.name_span ? node.name_span : node.span;
}

void Body::function(Instance& instance) {
    instance_ = &instance;
    const Routine& routine = instance.routine;
    const NodeId body = child(routine.node, 1);
    emit_.at(head_of(routine));

    if (const Type* captures = instance.key.captures) {
        const Value all = emit_.parameter(captures);
        for (const ir::Field& capture : captures->fields)
            declare(static_cast<NodeId>(capture.origin), Variable::Role::Captured,
                    all.part(capture.type, capture.offset));
    }
    std::vector<Value> passed;
    for (const Type* type : instance.key.parameters) passed.push_back(emit_.parameter(type));
    const Scope parameters(*this, routine.node);
    for (size_t i = 0; i < passed.size(); ++i) {
        const NodeId parameter = routine.parameters[i];
        if (rules_.has_fixed_parameters)
            declare(parameter, Variable::Role::Parameter, passed[i]);
        else if (rules_.dynamic != nullptr)
            declare(parameter, Variable::Role::Mutable, settle_open(parameter, passed[i]), true);
        else
            declare(parameter, Variable::Role::Mutable, passed[i]);
    }

    const Type* declared = instance.key.declared_result;
    const bool is_lambda = at(routine.node).kind == NodeKind::Lambda;
    if (at(body).kind != NodeKind::Block) return give_back(expression(body, declared));
    is_damaged_ |= at(body).is_damaged;
    if (is_lambda || (rules_.checks_results && declared != nullptr)) {
        Value last = block_value(body, declared);
        if (!last.is(Kind::Void)) give_back(std::move(last));
    } else if (rules_.has_fixed_parameters) {
        statement(body);  // a scope of its own, where `var n = n` makes a parameter's copy
    } else {
        statements(tree_.children(body));
    }
    reach_end(body);
}

void Body::reach_end(NodeId body) {
    if (!emit_.is_reachable()) return;
    const Type* declared = instance_->key.declared_result;
    const Routine& routine = instance_->routine;
    emit_.at({at(body).span.end - 1, at(body).span.end});
    const Type* result = instance_->facts.result;
    const bool gives_values = !result->is(Kind::Void) && (declared != nullptr || !result->is(Kind::Never));

    if (rules_.dynamic != nullptr || !gives_values) {
        give_back(language_.default_value(emit_, nullptr));
    } else if (routine.node == program_.entry_function) {
        give_back(language_.default_value(emit_, result));
    } else if (!rules_.checks_results) {
        emit_.at(head_of(routine));
        emit_.call_runtime("$fail_no_return", {emit_.text(routine.name)});
    } else if (!is_damaged_ && !result->is(Kind::Unknown)) {
        emit_.report(emit_.span(), Code::missing_return, routine.name, name_of(result));
    }
}

void Body::give_back(Value value) {
    if (instance_->key.declared_result == nullptr) widen_result(value);
    if (value.is_absent() || instance_->result_is_faulty) {
        emit_.never();
        return;
    }
    instance_->result_is_used = true;
    emit_.finish_block(Op::Return, emit_.convert(std::move(value), instance_->facts.result).words);
}

void Body::widen_result(const Value& value) {
    Instance& instance = *instance_;
    const Type*& result = instance.facts.result;
    const Type* joined = emit_.join({result, instance.returns_only_literals}, value.shape());
    if (joined == nullptr)
        emit_.report(value.span, Code::no_common_type,
                     fmt::format("what `{}` returns", instance.routine.name), name_of(result),
                     name_of(value.type));
    if (joined == nullptr || joined->is(Kind::Unknown)) {
        instance.result_is_faulty = true;
        return;
    }
    if (joined != result && instance.result_is_used) program_.facts.learned_at = head_of(instance.routine);
    if (joined != result) instance.returns_only_literals = true;
    if (joined == value.type) instance.returns_only_literals &= value.is_literal;
    result = joined;
}

Value Body::default_argument(const Routine& routine, std::span<const Value> earlier) {
    for (size_t i = 0; i < earlier.size(); ++i)
        declare(routine.parameters[i], Variable::Role::Parameter, earlier[i]);
    return value(child(routine.parameters[earlier.size()], 1), routine.types[earlier.size()]);
}

}  // namespace rk::check
