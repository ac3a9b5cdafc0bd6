#include "check/body.h"

namespace rk::check {

void Body::statements(std::span<const NodeId> nodes) {
    for (const NodeId node : nodes) statement(node);
}

void Body::statement(NodeId node) {
    if (node == NodeId::None) return;
    program_.spend(1);
    switch (const NodeKind kind = at(node).kind) {
        case NodeKind::Function:
        case NodeKind::Struct:
        case NodeKind::Currency:
        case NodeKind::Import: break;
        case NodeKind::Block: {
            const Scope scope(*this, node);
            statements(tree_.children(node));
            break;
        }
        case NodeKind::Sequence: statements(tree_.children(node)); break;
        case NodeKind::Let:
        case NodeKind::Var: declaration(node, false); break;
        case NodeKind::Assign: assignment(node); break;
        case NodeKind::If:
        case NodeKind::IfLet: conditional(node, nullptr, false); break;
        case NodeKind::While: while_loop(NodeId::None, child(node, 0), NodeId::None, child(node, 1)); break;
        case NodeKind::For: while_loop(child(node, 0), child(node, 1), child(node, 2), child(node, 3)); break;
        case NodeKind::ForIn: for_in(node); break;
        case NodeKind::Break:
        case NodeKind::Continue:
            if (loops_.empty())
                emit_.report(at(node).span, Code::outside_loop,
                             kind == NodeKind::Break ? "break" : "continue");
            else
                emit_.jump(kind == NodeKind::Break ? loops_.back().exit : loops_.back().next);
            break;
        case NodeKind::Return:
        case NodeKind::Yield: return_statement(node); break;
        default:
            if (const Value unused = expression(node); !unused.is_absent()) language_.discard(emit_, unused);
    }
}

void Body::return_statement(NodeId node) {
    const NodeId operand = child(node, 0);
    emit_.at(at(node).span);
    if (instance_ == nullptr) {
        emit_.report(at(node).span, Code::outside_function);
        return;
    }
    const Type* declared = instance_->key.declared_result;
    if (operand == NodeId::None) return give_back(language_.default_value(emit_, nullptr));
    // Only a dynamic language counts passing a call's missing value on as using it.
    const bool is_used = at(node).kind == NodeKind::Return && rules_.dynamic != nullptr;
    give_back(is_used ? value(operand) : expression(operand, declared));
}

void Body::loop_body(NodeId body, Loop loop) {
    loops_.push_back(loop);
    statement(body);
    loops_.pop_back();
    emit_.jump(loop.next);
}

void Body::while_loop(NodeId start, NodeId test, NodeId step, NodeId body) {
    const Scope scope(*this, body);
    statement(start);
    const ir::BlockId head = emit_.add_block();
    const ir::BlockId inside = emit_.add_block();
    const Loop loop{emit_.add_block(), emit_.add_block()};
    emit_.jump(head);
    emit_.enter(head);
    if (test == NodeId::None)
        emit_.jump(inside);
    else
        branch_on(test, inside, loop.exit);

    emit_.enter(inside);
    loop_body(body, loop);
    emit_.enter(loop.next);
    statement(step);
    emit_.at(at(test != NodeId::None ? test : body).span);
    emit_.jump(head);
    emit_.enter(loop.exit);
}

void Body::for_in(NodeId node) {
    const Type* declared = program_.resolve_type(child(node, 0));
    NodeId source = child(node, 1);
    while (at(source).kind == NodeKind::Group) source = child(source, 0);
    if (at(source).kind == NodeKind::Range) return for_range(node, source, declared);

    const Type* expected =
        declared == nullptr || declared->is(Kind::Unknown) ? declared : types_.list(declared);
    // Unlike value(), this leaves a stream as it is.
    Value sequence = evaluate(source, expected);
    sequence.span = at(source).span;
    emit_.at(sequence.span);
    if (sequence.is(Kind::Map)) sequence = emit_.call_runtime("keys", {sequence});
    if (!sequence.is(Kind::List) && !sequence.is(Kind::Stream)) {
        if (!sequence.is_absent()) {
            const std::string advice = language_.advise_on_operands(emit_, "for", {&sequence, 1});
            Diagnostic& error = emit_.report(sequence.span, Code::not_iterable, name_of(sequence.type));
            if (!advice.empty()) error.suggest(advice);
        }
        const Loop loop{emit_.add_block(), emit_.add_block()};
        const bool was_reachable = emit_.is_reachable();
        emit_.branch(emit_.integer(0), loop.next, loop.exit);
        emit_.enter(loop.next);
        for_turn(node, emit_.make(was_reachable ? types_.unknown : types_.never, {}), declared, loop);
        return emit_.enter(loop.exit);
    }

    const bool is_stream = sequence.is(Kind::Stream);
    const Register count = is_stream ? 0 : emit_.length(sequence);
    const Register position = emit_.integer(0);
    const ir::BlockId head = emit_.add_block();
    const ir::BlockId inside = emit_.add_block();
    const Loop loop{emit_.add_block(), emit_.add_block()};
    emit_.jump(head);
    emit_.enter(head);
    emit_.branch(is_stream ? emit_.call_runtime("$advance", {sequence}).word()
                           : emit_.compare(Condition::Less, position, count),
                 inside, loop.exit);

    emit_.enter(inside);
    for_turn(node,
             is_stream ? emit_.call_runtime("$current", {sequence})
                       : emit_.load(Slot::element(sequence, position)),
             declared, loop);
    emit_.enter(loop.next);
    emit_.at(sequence.span);
    emit_.emit(Op::WrapAdd, {position}, {position, emit_.integer(1)});
    emit_.jump(head);
    emit_.enter(loop.exit);
}

void Body::for_range(NodeId node, NodeId range, const Type* declared) {
    std::vector<Value> ends = range_ends(range);
    const bool includes_end = tree_.name(range) == "..=";
    const Value counter = emit_.copy(ends[0]);
    const ir::BlockId head = emit_.add_block();
    const ir::BlockId inside = emit_.add_block();
    const Loop loop{emit_.add_block(), emit_.add_block()};
    emit_.jump(head);
    emit_.enter(head);
    emit_.branch(
        emit_.compare(includes_end ? Condition::LessEqual : Condition::Less, counter.word(), ends[1].word()),
        inside, loop.exit);

    emit_.enter(inside);
    for_turn(node, counter, declared, loop);
    emit_.enter(loop.next);
    emit_.at(at(range).span);
    if (includes_end) {
        // Stepping past the end could wrap around.
        const ir::BlockId step = emit_.add_block();
        emit_.branch(emit_.compare(Condition::Less, counter.word(), ends[1].word()), step, loop.exit);
        emit_.enter(step);
    }
    emit_.emit(Op::WrapAdd, counter.words, {counter.word(), emit_.integer(1)});
    emit_.jump(includes_end ? inside : head);
    emit_.enter(loop.exit);
}

void Body::for_turn(NodeId node, Value item, const Type* declared, Loop loop) {
    const Scope scope(*this, node);
    item.span = at(child(node, 1)).span;
    declare(node, Variable::Role::LoopVariable, declared == nullptr ? item : emit_.convert(item, declared));
    loop_body(child(node, 2), loop);
}

}  // namespace rk::check
