// Changing a variable, or a part of one, without changing any value that shares it.

#include "check/body.h"

namespace rk::check {

Value Body::assignment(NodeId node) {
    const std::optional<Place> target = place(child(node, 0));
    const std::string_view operation = tree_.name(node);
    const bool guides = target && operation.empty() && !target->variable->is_open;
    Value source = value(child(node, 1), guides ? target->type : nullptr);
    emit_.at(at(node).span);
    if (!target || source.is_absent())
        return emit_.make(source.is_absent() ? source.type : types_.unknown, {});
    if (widen(*target, operation.empty() ? source.shape() : Shape{types_.never})) return emit_.unknown();

    if (!target->steps.empty()) target->variable->part_changed_at = at(child(node, 0)).span;
    Value result = emit_.unknown();
    if (!operation.empty()) {
        modify(*target, [&](const Slot& slot) {
            Value old = emit_.take(slot);
            old.span = at(child(node, 0)).span;
            emit_.at(at(node).span);
            result = emit_.call(operation, {old, source});
            if (widen(*target, result.shape())) return;
            result = convert_for(*target, std::move(result));
            emit_.store(slot, result);
        });
        return result;
    }

    if (target->type->is(Kind::Never) && !emit_.is_reachable()) return emit_.never();
    result = convert_for(*target, std::move(source));
    if (target->steps.empty() || !target->steps.back().container->is(Kind::Map)) {
        modify(*target, [&](const Slot& slot) { emit_.assign(slot, result); });
    } else {
        // Only a plain assignment makes a key.
        Place map = *target;
        map.steps.pop_back();
        modify(map, [&](const Slot& slot) {
            const Value entries = emit_.take(slot);
            emit_.insert(entries, target->steps.back().indices[0], result);
            emit_.store(slot, entries);
        });
    }
    return result.as(result.type);
}

std::optional<Body::Place> Body::variable_place(NodeId node) {
    using Role = Variable::Role;
    Variable* variable = reach_variable(node);
    if (variable == nullptr) {
        report_unknown(node, Code::unknown_name);
        return std::nullopt;
    }
    const bool is_in_lambda = instance_ != nullptr && instance_->key.captures != nullptr;
    const Role role =
        is_in_lambda && variable->slot.home == Slot::Home::Globals ? Role::Captured : variable->role;
    if (role == Role::Mutable) {
        if (variable->slot.type->is(Kind::Unknown)) return std::nullopt;
        return Place{variable, variable->slot.type, {}, variable->slot.type};
    }

    const std::string_view name = tree_.name(node);
    const std::string copy = fmt::format("work on a copy: `var {0} = {0}`", name);
    const auto [what, hint] =
        role == Role::Let
            ? std::pair<std::string, std::string>("declared with `let`", "declare it with `var`")
        : role == Role::Parameter ? std::pair<std::string, std::string>("a parameter", copy)
        : role == Role::Captured
            ? std::pair<std::string, std::string>("captured: the lambda has only a copy",
                                                  "return the new value from the lambda, or use a `for` loop")
            : std::pair<std::string, std::string>(
                  "a loop's variable",
                  "to change a list's elements, loop over its indices and assign `list[i]`");
    emit_.report(at(node).span, Code::assigns_fixed, name, what, hint)
        .label(at(variable->declaration).name_span, "declared here");
    return std::nullopt;
}

std::optional<Body::Place> Body::place(NodeId node) {
    program_.spend(1);
    const NodeKind kind = at(node).kind;
    if (kind == NodeKind::Name) return variable_place(node);
    if (kind == NodeKind::Group) return place(child(node, 0));
    if (kind != NodeKind::Field && kind != NodeKind::Index) {
        if (!expression(node).is(Kind::Unknown)) emit_.report(at(node).span, Code::not_changeable);
        return std::nullopt;
    }

    std::optional<Place> found = place(child(node, 0));
    Place::Step step{nullptr, nullptr, values(tree_.children(node).subspan(1)), at(node).span};
    if (found && program_.is_cursor(node)) program_.offer_members(emit_, node, found->type);
    if (!found || found->type->is(Kind::Never)) return found;
    step.container = found->type;
    if (kind == NodeKind::Index) {
        found->type = check_indices(step.container, step.indices, step.span);
        if (first_absent(step.indices) != nullptr) return std::nullopt;
    } else if ((step.field = step.container->field(tree_.name(node))) != nullptr &&
               !step.container->is(Kind::Callable)) {
        program_.mention_field(step.container, *step.field, at(node).name_span);
        found->type = step.field->type;
    } else {
        if (program_.overloads.accepts(emit_, fmt::format(".{}", tree_.name(node)),
                                       emit_.fresh(step.container)))
            emit_.report(at(node).span, Code::not_changeable)
                .suggest(fmt::format("make a new `{}` instead", name_of(step.container)));
        else
            report_unknown_field(node, step.container);
        return std::nullopt;
    }
    found->steps.push_back(std::move(step));
    return found->type->is(Kind::Unknown) ? std::nullopt : found;
}

/// Widens an open variable so that the place can hold `shape`. True if that changed it, which voids the
/// round.
bool Body::widen(const Place& place, Shape shape) {
    if (!place.variable->is_open) return false;
    if (place.variable->slot.type != place.whole) return true;
    const Type* type = emit_.join({place.type}, shape);
    if (type == nullptr || type->is(Kind::Unknown)) return false;
    for (auto step = place.steps.rbegin(); step != place.steps.rend(); ++step) {
        const Type* container = step->container;
        type = container->is(Kind::List)  ? types_.list(type)
               : container->is(Kind::Map) ? types_.map(step->indices[0].type, type)
                                          : container;
    }
    return widen(*place.variable, type);
}

Value Body::convert_for(const Place& place, Value value) {
    if (value.is_absent() || emit_.conversion_cost(value.shape(), place.type))
        return emit_.convert(std::move(value), place.type);
    const NodeId declaration = place.variable->declaration;
    const bool was_inferred =
        place.steps.empty() && at(declaration).kind == NodeKind::Var && child(declaration, 0) == NodeId::None;
    const Type* wider = was_inferred ? emit_.wider({place.type, true}, {value.type}) : nullptr;
    const std::string hint = wider == nullptr ? language_.advise_on_mismatch(emit_, value, place.type)
                                              : fmt::format("state its type where it is declared: `{}: {}`",
                                                            tree_.name(declaration), name_of(wider));
    emit_.report(value.span, Code::type_mismatch, name_of(place.type), name_of(value.type))
        .suggest(hint)
        .label(at(declaration).name_span, fmt::format("declared as `{}`", name_of(place.whole)));
    return emit_.fresh(place.type);
}

void Body::modify(const Place& place, const std::function<void(const Slot&)>& change) {
    if (place.variable->slot.type == place.whole) modify(Slot(place.variable->slot), place.steps, change);
}

void Body::modify(const Slot& slot, std::span<const Place::Step> steps,
                  const std::function<void(const Slot&)>& change) {
    if (steps.empty()) return change(slot);
    const Place::Step& step = steps.front();
    if (step.field != nullptr)
        return modify(slot.part(step.field->type, step.field->offset), steps.subspan(1), change);

    emit_.at(step.span);
    const Value container = emit_.take(slot);
    emit_.emit(Op::Unique, container.words, container.words);
    if (const std::optional<Slot> inner = locate(container, step.indices))
        modify(*inner, steps.subspan(1), change);
    emit_.store(slot, container);
}

}  // namespace rk::check
