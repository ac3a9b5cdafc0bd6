// Expressions that branch.

#include <array>

#include "check/body.h"

namespace rk::check {
namespace {

std::optional<bool> known_truth(const Value& value) {
    if (const auto* number = value.known<int64_t>()) return *number != 0;
    if (const auto* number = value.known<double>()) return *number != 0;
    return std::nullopt;
}

}  // namespace

bool Body::is_negation(NodeId node) const {
    return at(node).kind == NodeKind::Operator && (tree_.name(node) == "!" || tree_.name(node) == "not");
}

void Body::branch_on(NodeId test, ir::BlockId if_true, ir::BlockId if_false, bool is_logical_operand) {
    program_.spend(1);
    const NodeKind kind = at(test).kind;
    if (kind == NodeKind::Group) return branch_on(child(test, 0), if_true, if_false, is_logical_operand);
    if (is_negation(test)) return branch_on(child(test, 0), if_false, if_true, true);
    if (kind == NodeKind::And || kind == NodeKind::Or) {
        const ir::BlockId second = emit_.add_block();
        branch_on(child(test, 0), kind == NodeKind::And ? second : if_true,
                  kind == NodeKind::And ? if_false : second, true);
        emit_.enter(second);
        return branch_on(child(test, 1), if_true, if_false, true);
    }

    Value operand = value(test);
    emit_.at(operand.span);
    const Type* needed = is_logical_operand ? rules_.logical_operand : nullptr;
    if (needed != nullptr && operand.type != needed && !operand.is_absent()) {
        emit_.report(operand.span, Code::bad_condition, name_of(needed), name_of(operand.type))
            .suggest(language_.advise_on_mismatch(emit_, operand, needed));
        operand = emit_.unknown();
    }
    const Register truth = emit_.condition(operand);
    // A loop on `true` must be seen not to end, or a function could seem to reach its end.
    if (const std::optional<bool> known = known_truth(operand))
        emit_.jump(*known ? if_true : if_false);
    else
        emit_.branch(truth, if_true, if_false);
}

Value Body::logical(NodeId node) {
    const ir::BlockId sides[] = {emit_.add_block(), emit_.add_block()};
    const ir::BlockId after = emit_.add_block();
    const Register result = emit_.add_register(WordKind::Int);
    branch_on(node, sides[1], sides[0]);
    for (const int truth : {1, 0}) {
        emit_.enter(sides[truth]);
        emit_.move(result, emit_.integer(truth));
        emit_.jump(after);
    }
    emit_.enter(after);
    return emit_.truth(result);
}

Value Body::conditional(NodeId node, const Type* expected, bool wants_value) {
    const NodeId otherwise = child(node, 2);
    wants_value &= otherwise != NodeId::None;
    const ir::BlockId if_true = emit_.add_block();
    const ir::BlockId if_false = emit_.add_block();
    const auto arm = [&](NodeId branch) -> Arm {
        if (!wants_value) statement(branch);
        Value result = !wants_value                         ? emit_.nothing()
                       : at(branch).kind == NodeKind::Block ? block_value(branch, expected)
                                                            : expression(branch, expected);
        return {std::move(result), emit_.current()};
    };

    std::optional<Scope> scope(std::in_place, *this, child(node, 1));
    if (at(node).kind == NodeKind::If) {
        branch_on(child(node, 0), if_true, if_false);
        emit_.enter(if_true);
    } else {
        const Value optional = optional_operand(child(node, 0));
        emit_.branch(optional.is_absent() ? emit_.integer(0) : emit_.is_present(optional), if_true, if_false);
        emit_.enter(if_true);
        declare(node, Variable::Role::Let, optional.is_absent() ? optional : emit_.unwrap(optional));
    }
    Arm first = arm(child(node, 1));
    scope.reset();
    emit_.enter(if_false);
    Arm second = arm(otherwise);

    const auto fits = [&](const Arm& side) {
        return emit_.conversion_cost(side.value.shape(), expected).has_value();
    };
    const bool is_as_expected = wants_value && expected != nullptr && fits(first) && fits(second);
    const Type* type = is_as_expected ? expected : emit_.join(first.value.shape(), second.value.shape());
    if (type == nullptr) {
        emit_
            .report({at(node).span.begin, at(node).span.begin + 2}, Code::no_common_type,
                    "the branches of an `if`", name_of(first.value.type), name_of(second.value.type))
            .label(first.value.span, fmt::format("`{}`", name_of(first.value.type)))
            .label(second.value.span, fmt::format("`{}`", name_of(second.value.type)));
        type = types_.unknown;
    }
    return merge(std::move(first), std::move(second), type);
}

Value Body::merge(Arm first, Arm second, const Type* type) {
    Value result = emit_.fresh(type);
    result.is_literal = count_as_literal(std::array{first.value, second.value});
    const ir::BlockId after = emit_.add_block();
    for (Arm* arm : {&first, &second}) {
        emit_.enter(arm->end);
        emit_.store(Slot::holding(result), emit_.convert(std::move(arm->value), type));
        emit_.jump(after);
    }
    emit_.enter(after);
    return result;
}

Value Body::optional_operand(NodeId node) {
    Value operand = value(node);
    if (operand.is(Kind::None)) return emit_.convert(operand, types_.optional(types_.never));
    if (operand.is(Kind::Optional) || operand.is_absent()) return operand;
    emit_.report(operand.span, Code::not_optional, name_of(operand.type))
        .suggest(at(node).kind == NodeKind::Index ? "`get(map, key)` gives `none` for a missing key" : "");
    return emit_.unknown();
}

Value Body::coalesce(NodeId node, const Type* expected) {
    Value optional = optional_operand(child(node, 0));
    if (optional.is_absent()) {
        value(child(node, 1));
        return optional;
    }
    const ir::BlockId if_present = emit_.add_block();
    const ir::BlockId if_absent = emit_.add_block();
    emit_.branch(emit_.is_present(optional), if_present, if_absent);
    emit_.enter(if_present);
    Arm present{emit_.unwrap(optional), emit_.current()};
    emit_.enter(if_absent);
    const Type* element = optional.type->element;
    Value fallback = value(child(node, 1), element->is(Kind::List) || element->is(Kind::Map)
                                               ? (element->incomplete ? expected : element)
                                               : nullptr);

    // Two currencies do not meet in `money` here: a fallback in another currency is a slip.
    const bool are_money = element->is(Kind::Money) && fallback.is(Kind::Money);
    const Type* type =
        are_money ? emit_.wider({element}, fallback.shape()) : emit_.join({element}, fallback.shape());
    return merge(std::move(present), {std::move(fallback), emit_.current()},
                 type != nullptr ? type : element);
}

bool Body::gives_value(std::span<const NodeId> nodes) const {
    if (nodes.empty()) return false;
    const NodeKind kind = at(nodes.back()).kind;
    if (kind == NodeKind::If || kind == NodeKind::IfLet) return child(nodes.back(), 2) != NodeId::None;
    if (kind == NodeKind::Assign || kind > NodeKind::Lambda) return false;
    return nodes.size() == 1 || at(nodes[nodes.size() - 2]).kind != NodeKind::Return;
}

Value Body::block_value(NodeId block, const Type* expected) {
    const Scope scope(*this, block);
    const std::span<const NodeId> nodes = tree_.children(block);
    if (gives_value(nodes)) {
        statements(nodes.first(nodes.size() - 1));
        return expression(nodes.back(), expected);
    }
    statements(nodes);
    emit_.at(at(block).span);
    if (at(block).is_damaged) return emit_.unknown();
    return emit_.is_reachable() ? emit_.nothing() : emit_.never();
}

}  // namespace rk::check
