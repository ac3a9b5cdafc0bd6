// Finding what a call calls.

#include <algorithm>

#include "check/body.h"

namespace rk::check {
namespace {

bool is_callable(const Type* type) {
    return type->is(Kind::Callable) || type->is(Kind::Function);
}

}  // namespace

Value Body::call(NodeId node, const Type* expected) {
    const std::span<const NodeId> parts = tree_.children(node);
    if (at(node).kind == NodeKind::MethodCall) return call_named(node, node, parts, expected);
    if (at(parts[0]).kind == NodeKind::Name) return call_named(node, parts[0], parts.subspan(1), expected);
    const Value callee = value(parts[0]);
    Arguments passed = arguments(parts.subspan(1));
    emit_.at(at(node).span);
    return emit_.invoke(callee, std::move(passed));
}

Value Body::call_named(NodeId call, NodeId name, std::span<const NodeId> nodes, const Type* expected) {
    const Symbol symbol = at(name).name;
    const bool is_method = call == name;
    const bool is_library_method = is_method && !rules_.has_uniform_calls;
    const std::string builtin = fmt::format("{}{}", is_library_method ? "." : "", tree_.name(name));
    Library& library = *program_.session.library;

    // A variable that can be called comes first, then the program's functions and structs, then the
    // built-ins.
    const Variable* variable = rules_.functions_are_values ? find_set_variable(symbol) : nullptr;
    const bool is_variable = variable != nullptr && is_callable(variable->slot.type);
    const Routine* routine = is_variable || is_library_method ? nullptr : find_routine(symbol);
    const bool is_builtin = !is_variable && routine == nullptr && library.has_function(builtin);
    if (is_builtin && library.changes_first(builtin) && !nodes.empty())
        return call_changing(call, name, builtin, nodes);

    Arguments passed;
    if (is_method) {
        passed = arguments(nodes.first(1), routine);
        nodes = nodes.subspan(1);
        const Value& receiver = passed.values[0];
        const ir::Field* field = receiver.is(Kind::Struct) ? receiver.type->field(tree_.name(name)) : nullptr;
        if (field != nullptr &&
            (is_callable(field->type) || !(is_variable || routine != nullptr || is_builtin))) {
            program_.mention_field(receiver.type, *field, at(name).name_span);
            passed = {{receiver.part(field->type, field->offset)}};
            Arguments rest = arguments(nodes);
            emit_.at(at(call).span);
            return emit_.invoke(passed.values[0], std::move(rest));
        }
    }
    const bool may_be_variable = rules_.functions_are_values && routine == nullptr && !is_builtin;
    Variable* callee = may_be_variable ? reach_variable(name) : nullptr;
    const Value function = callee != nullptr ? read(*callee) : emit_.unknown();
    passed = arguments(nodes, routine, std::move(passed));
    emit_.at(at(call).span);

    if (callee != nullptr) return emit_.invoke(function, std::move(passed));
    if (is_builtin) return call_builtin(builtin, name, std::move(passed), expected);
    if (routine != nullptr) return call_by_name(name, std::move(passed));
    if (is_library_method && (find_routine(symbol) != nullptr || library.has_function(tree_.name(name))))
        emit_.report(at(name).name_span, Code::unknown_function, builtin)
            .suggest(fmt::format("it is not a method: write `{}(...)`", tree_.name(name)));
    else if (!is_method || !passed.values[0].is(Kind::Unknown))
        report_unknown(name, Code::unknown_function);
    return emit_.unknown();
}

const Routine* Body::find_routine(Symbol name) {
    if (const auto found = file_.functions.find(name); found != file_.functions.end())
        return &program_.functions.routine(found->second);
    if (const auto found = file_.structs.find(name); found != file_.structs.end())
        return &program_.functions.routine_of(found->second);
    return nullptr;
}

Value Body::call_by_name(NodeId name, Arguments arguments) {
    const Routine* routine = find_routine(at(name).name);
    if (routine == nullptr) return call_builtin(tree_.name(name), name, std::move(arguments), nullptr);
    program_.mention_routine(*routine, at(name).name_span);
    if (at(routine->node).kind == NodeKind::Struct)
        return program_.functions.construct(emit_, routine->result, std::move(arguments));
    if (routine->node == program_.entry_function && rules_.entry_gives_status)
        emit_.report(emit_.span(), Code::calls_entry, routine->name);
    return program_.functions.call(emit_, routine->node, std::move(arguments));
}

Value Body::call_builtin(std::string_view name, NodeId named_at, Arguments arguments, const Type* expected) {
    const Value* absent = first_absent(arguments.values);
    const bool is_unguided = expected != nullptr && expected->is(Kind::Unknown);
    const Match* match =
        absent != nullptr ? nullptr : program_.overloads.resolve(emit_, {name, expected}, arguments);
    program_.mention_builtin(match != nullptr ? *match->overload : program_.session.library->find(name)[0],
                             name, at(named_at).name_span);
    if (match == nullptr || (is_unguided && match->result == nullptr))
        return emit_.make(absent != nullptr ? absent->type : types_.unknown, {});
    Value result =
        Overloads::apply(emit_, *match, Overloads::prepare(emit_, name, *match, std::move(arguments)));
    result.callee = tree_.name(named_at);
    return result;
}

Value Body::call_changing(NodeId call, NodeId name, std::string_view builtin, std::span<const NodeId> nodes) {
    const std::optional<Place> target = place(nodes[0]);
    // The variable is taken only once the other arguments are there; until then this stands in for it.
    Value stand_in = emit_.fresh(target ? target->type : types_.unknown);
    stand_in.span = at(nodes[0]).span;
    const bool is_open = target && target->variable->is_open;
    const Type* element =
        stand_in.is(Kind::List) && !is_open && nodes.size() == 2 ? stand_in.type->element : nullptr;
    Arguments passed = nodes.size() == 2 && at(nodes[1]).kind == NodeKind::List
                           ? Arguments{{stand_in, value(nodes[1], element)}}
                           : arguments(nodes.subspan(1), nullptr, {{stand_in}});
    emit_.at(at(call).span);
    if (!target || first_absent(passed.values) != nullptr) {
        program_.mention_builtin(program_.session.library->find(builtin)[0], builtin, at(name).name_span);
        if (target && target->type->is(Kind::Never) && !widen(*target, {types_.never}))
            modify(*target, [&](const Slot&) { emit_.never(); });
        return emit_.make(emit_.is_reachable() ? types_.unknown : types_.never, {});
    }

    const Match* match =
        program_.overloads.resolve(emit_, {.name = builtin, .may_widen_first = is_open}, passed);
    if (match == nullptr) return emit_.unknown();
    program_.mention_builtin(*match->overload, builtin, at(name).name_span);
    if (widen(*target, {match->parameters[0]}))
        return emit_.make(match->result->is(Kind::Void) ? match->result : types_.unknown, {});
    if (match->parameters[0] != target->type) {
        emit_.report_mismatch(stand_in, match->parameters[0]);
        return emit_.unknown();
    }

    if (match->result->is(Kind::Void))
        target->variable->part_changed_at = at(call).span;
    else
        ++target->variable->reads;
    Use use = Overloads::prepare(emit_, builtin, *match, std::move(passed));
    Value result = emit_.unknown();
    modify(*target, [&](const Slot& slot) {
        use.arguments[0] = emit_.take(slot);
        emit_.at(at(call).span);
        result = Overloads::apply(emit_, *match, use);
        emit_.store(slot, use[0]);
    });
    result.callee = tree_.name(name);
    result.has_effect = true;
    return result;
}

Arguments Body::arguments(std::span<const NodeId> nodes, const Routine* routine, Arguments first) {
    Arguments all = std::move(first);
    all.labels.resize(all.values.size());
    for (const NodeId node : nodes) {
        const bool is_labelled = at(node).kind == NodeKind::NamedArgument;
        const std::string_view label = is_labelled ? tree_.name(node) : "";
        const Type* expected = nullptr;
        if (routine != nullptr) {
            const size_t position =
                !is_labelled
                    ? all.values.size()
                    : std::ranges::find(routine->names, label, &ParameterName::name) - routine->names.begin();
            if (position < routine->types.size()) expected = routine->types[position];
            if (is_labelled) program_.mention_label(*routine, position, at(node).name_span);
        }
        all.values.push_back(value(is_labelled ? child(node, 0) : node, expected));
        all.labels.push_back(label);
    }
    return all;
}

}  // namespace rk::check
