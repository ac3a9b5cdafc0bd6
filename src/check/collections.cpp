// Literals of lists, matrices and maps; ranges; indexing.

#include <algorithm>

#include "check/body.h"

namespace rk::check {
namespace {

/// `expected`, or what it is an optional of, if that is of the given kind.
const Type* expected_as(const Type* expected, Kind kind) {
    if (expected != nullptr && expected->is(Kind::Optional)) expected = expected->element;
    return expected != nullptr && expected->is(kind) ? expected : nullptr;
}

}  // namespace

const Type* Body::unify(std::vector<Value>& items, const Type* expected, std::string_view what) {
    Shape shared{expected != nullptr ? expected : types_.never, true};
    for (const Value& item : items) {
        if (item.is(Kind::Unknown)) return nullptr;
        if (expected != nullptr) continue;
        const Type* joined = emit_.join(shared, item.shape());
        if (joined == nullptr) {
            emit_.report(item.span, Code::no_common_type, what, name_of(shared.type), name_of(item.type))
                .suggest(language_.advise_on_mismatch(emit_, item, shared.type));
        }
        if (joined == nullptr || joined->is(Kind::Unknown)) return nullptr;
        shared.is_literal =
            (shared.is_literal || joined != shared.type) && (item.is_literal || joined != item.type);
        shared.type = joined;
    }
    for (Value& item : items) item = emit_.convert(std::move(item), shared.type);
    return shared.type;
}

Value Body::list(NodeId node, const Type* expected) {
    expected = expected_as(expected, Kind::List);
    const Type* wanted = expected != nullptr ? expected->element : nullptr;
    std::vector<Value> elements = values(tree_.children(node), wanted);
    const bool is_literal = count_as_literal(elements);
    emit_.at(at(node).span);
    const Type* element = unify(elements, wanted, "the elements of a list");
    if (element == nullptr) return emit_.unknown();
    Value result = emit_.list_of(types_.list(element), elements);
    result.is_literal = is_literal;
    return result;
}

Value Body::matrix(NodeId node) {
    const std::span<const NodeId> rows = tree_.children(node);
    const int64_t columns = rows.empty() ? 0 : at(rows[0]).child_count;
    Value result = emit_.call_runtime(
        "$matrix_of", {emit_.integer_value(static_cast<int64_t>(rows.size())), emit_.integer_value(columns)});
    int64_t position = 0;
    for (const NodeId row : rows) {
        if (at(row).child_count != columns && !at(row).is_damaged)
            emit_.report(at(row).span, Code::ragged_matrix, at(row).child_count, columns);
        for (const NodeId cell : tree_.children(row)) {
            const Value number = emit_.convert(value(cell, types_.floating), types_.floating);
            emit_.store(Slot::cell(types_.floating, result, emit_.integer(position++)), number);
        }
    }
    return result;
}

Value Body::map(NodeId node, const Type* expected) {
    expected = expected_as(expected, Kind::Map);
    const Type* wanted_key = expected != nullptr ? expected->key : nullptr;
    const Type* wanted_value = expected != nullptr ? expected->element : nullptr;
    std::vector<Value> keys;
    std::vector<Value> items;
    for (uint32_t i = 0; i + 1 < at(node).child_count; i += 2) {
        keys.push_back(value(child(node, i), wanted_key));
        items.push_back(value(child(node, i + 1), wanted_value));
    }
    report_repeated_keys(keys);
    const bool is_literal = count_as_literal(items);
    emit_.at(at(node).span);
    const Type* key = unify(keys, wanted_key, "the keys of a map");
    const Type* item = unify(items, wanted_value, "the values of a map");
    if (key == nullptr || item == nullptr) return emit_.unknown();
    Value result = emit_.call_runtime("$new_map", {}, types_.map(key, item));
    for (size_t i = 0; i < keys.size() && !result.is_absent(); ++i) emit_.insert(result, keys[i], items[i]);
    result.is_literal = is_literal;
    return result;
}

/// The later value would replace the earlier in silence.
void Body::report_repeated_keys(std::span<const Value> keys) {
    std::map<decltype(Value::constant), Span> seen;
    for (const Value& key : keys) {
        if (key.known<std::monostate>() != nullptr) continue;
        if (const auto [first, is_new] = seen.try_emplace(key.constant, key.span); !is_new)
            emit_.report(key.span, Code::repeated_key, emit_.source_of(key))
                .label(first->second, "first given here");
    }
}

std::vector<Value> Body::range_ends(NodeId range) {
    std::vector<Value> ends = values(tree_.children(range));
    emit_.at(at(range).span);
    const Type* type = ends[0].is(Kind::Date) || ends[1].is(Kind::Date) ? types_.date : types_.integer;
    for (Value& end : ends) end = emit_.convert(std::move(end), type);
    return ends;
}

Value Body::range_list(NodeId node) {
    const std::vector<Value> ends = range_ends(node);
    const Register first = ends[0].word();
    const bool includes_end = tree_.name(node) == "..=";
    const Value count = emit_.choose(
        emit_.compare(Condition::LessEqual, first, ends[1].word()), types_.integer,
        [&] {
            const Value span = emit_.operation(Op::Sub, types_.integer, {ends[1].word(), first}, {64});
            return includes_end
                       ? emit_.operation(Op::Add, types_.integer, {span.word(), emit_.integer(1)}, {64})
                       : span;
        },
        [&] { return emit_.integer_value(0); });
    Value result = emit_.new_list(types_.list(ends[0].type), count.word());
    emit_.for_each(result, [&](const Value&, Register index) {
        emit_.store(Slot::element(result, index), emit_.operation(Op::WrapAdd, ends[0].type, {first, index}));
    });
    return result;
}

Value Body::range_test(NodeId node) {
    const Value item = value(child(node, 0));
    const std::vector<Value> ends = range_ends(child(node, 1));
    const Register word = emit_.convert(item, ends[0].type).word();
    const Condition below_end = tree_.name(child(node, 1)) == "..=" ? Condition::LessEqual : Condition::Less;
    return emit_.truth(emit_.compute(Op::And, WordKind::Int,
                                     {emit_.compare(Condition::GreaterEqual, word, ends[0].word()),
                                      emit_.compare(below_end, word, ends[1].word())}));
}

Value Body::index(NodeId node) {
    Value container = owner_of(node);
    std::vector<Value> indices = values(tree_.children(node).subspan(1));
    if (container.is_absent()) return container;
    emit_.at(at(node).span);
    if (check_indices(container.type, indices, at(node).span)->is(Kind::Unknown)) return emit_.unknown();
    const std::optional<Slot> slot = locate(container, indices);
    return slot ? emit_.load(*slot) : emit_.make(emit_.is_reachable() ? types_.unknown : types_.never, {});
}

const Type* Body::check_indices(const Type* container, std::vector<Value>& indices, Span span) {
    const size_t needed = container->is(Kind::Matrix)                             ? 2
                          : container->is(Kind::List) || container->is(Kind::Map) ? 1
                                                                                  : 0;
    if (indices.size() != needed || needed == 0) {
        const Value whole = emit_.fresh(container);
        const std::string advice = language_.advise_on_operands(emit_, "[]", {&whole, 1});
        Diagnostic& error =
            emit_.report(span, Code::not_indexable, name_of(container),
                         indices.size() == 1 ? "one index" : fmt::format("{} indices", indices.size()));
        if (!advice.empty()) error.suggest(advice);
        return types_.unknown;
    }
    const Type* key = container->is(Kind::Map) ? container->key : types_.integer;
    if (!key->is(Kind::Never))
        for (Value& index : indices) index = emit_.convert(std::move(index), key);
    return container->is(Kind::Matrix) ? types_.floating : container->element;
}

std::optional<Slot> Body::locate(const Value& container, std::span<const Value> indices) {
    if (container.is(Kind::List)) {
        emit_.emit(Op::CheckIndex, {}, {container.word(), indices[0].word()});
        return Slot::element(container, indices[0].word());
    }
    if (container.is(Kind::Matrix)) {
        const Register position = emit_.compute(Op::CheckCell, WordKind::Int,
                                                {container.word(), indices[0].word(), indices[1].word()});
        return Slot::cell(types_.floating, container, position);
    }
    const Value offset = emit_.find_present(container, indices[0]);
    if (offset.is_absent()) return std::nullopt;
    return Slot::entry(container, offset.word());
}

}  // namespace rk::check
