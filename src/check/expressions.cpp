#include <cctype>
#include <unordered_set>

#include "check/body.h"
#include "runtime/format.h"

namespace rk::check {

Value Body::expression(NodeId node, const Type* expected) {
    Value result = evaluate(node, expected);
    emit_.at(at(node).span);
    if (result.is(Kind::Stream)) result = emit_.call_runtime("$collect", {result});
    if (result.is(Kind::Never)) emit_.never();
    result.span = at(node).span;
    return result;
}

Value Body::value(NodeId node, const Type* expected) {
    Value result = expression(node, expected);
    const bool lacks_else = at(node).kind == NodeKind::If && child(node, 2) == NodeId::None;
    if (lacks_else && !result.is_absent()) {
        emit_.report(result.span, Code::no_value).suggest("an `if` gives a value only with an `else`");
        return emit_.unknown();
    }
    return result.is_absent() ? result : language_.use(emit_, std::move(result));
}

std::vector<Value> Body::values(std::span<const NodeId> nodes, const Type* expected) {
    std::vector<Value> results;
    results.reserve(nodes.size());
    for (const NodeId node : nodes) results.push_back(value(node, expected));
    return results;
}

Value Body::evaluate(NodeId node, const Type* expected) {
    program_.spend(1);
    emit_.at(at(node).span);
    switch (at(node).kind) {
        case NodeKind::Name: return name(node);
        case NodeKind::Group: return expression(child(node, 0), expected);
        case NodeKind::Operator: return is_negation(node) ? logical(node) : operation(node);
        case NodeKind::Amount: return amount(node);
        case NodeKind::And:
        case NodeKind::Or: return logical(node);
        case NodeKind::Coalesce: return coalesce(node, expected);
        case NodeKind::Range: return range_list(node);
        case NodeKind::Assign: return assignment(node);
        case NodeKind::Call:
        case NodeKind::MethodCall: return call(node, expected);
        case NodeKind::Field: return field(node);
        case NodeKind::Index: return index(node);
        case NodeKind::List: return list(node, expected);
        case NodeKind::Matrix: return matrix(node);
        case NodeKind::Map: return map(node, expected);
        case NodeKind::Interpolation: return interpolation(node);
        case NodeKind::Lambda: return lambda(node);
        case NodeKind::If:
        case NodeKind::IfLet: return conditional(node, expected, true);
        case NodeKind::Block: return block_value(node, expected);
        default: return literal(node);
    }
}

Value Body::literal(NodeId node) {
    const auto number = [&](Value value, double as_float) {
        value.is_literal = true;
        value.as_float = as_float;
        return value;
    };
    switch (at(node).kind) {
        case NodeKind::Int: {
            const auto whole = std::get<int64_t>(tree_.literal(node));
            return number(emit_.integer_value(whole), static_cast<double>(whole));
        }
        case NodeKind::Decimal: {
            const auto decimal = std::get<Decimal>(tree_.literal(node));
            return number(emit_.decimal_value(decimal), to_double(decimal));
        }
        case NodeKind::Float: return emit_.float_value(std::get<double>(tree_.literal(node)));
        case NodeKind::Bool: {
            Value truth = emit_.integer_value(std::get<int64_t>(tree_.literal(node)));
            truth.type = types_.boolean;
            return truth;
        }
        case NodeKind::Date:
            return emit_.make(types_.date, {emit_.integer(std::get<Date>(tree_.literal(node)).days)});
        case NodeKind::Period: {
            const auto period = std::get<Period>(tree_.literal(node));
            return emit_.make(types_.period, {emit_.integer(period.months), emit_.integer(period.days)});
        }
        case NodeKind::String: return emit_.text(tree_.name(node));
        case NodeKind::None: return emit_.make(types_.none, {});
        default: return emit_.unknown();  // the parser has reported it
    }
}

Value Body::operation(NodeId node) {
    if (tree_.name(node) == "in" && at(child(node, 1)).kind == NodeKind::Range) return range_test(node);
    std::vector<Value> operands = values(tree_.children(node));
    emit_.at(at(node).span);
    // An operator that is a word, and no keyword, must not be taken for a function.
    const std::string_view name = tree_.name(node);
    const bool is_word = std::isalpha(name[0]) != 0 && name != "in";
    return emit_.call(is_word ? fmt::format("${}", name) : std::string(name), std::move(operands));
}

Value Body::amount(NodeId node) {
    Value number = value(child(node, 0));
    const std::optional<Currency> currency = resolve_currency(program_.session, node, program_.diagnostics);
    if (program_.is_cursor(node)) program_.offer_currencies(node);
    if (!currency) return emit_.unknown();
    program_.mention_currency(*currency, at(node).name_span);
    emit_.at(at(node).span);
    return emit_.call("$amount", {std::move(number), emit_.currency_value(*currency)});
}

Value Body::interpolation(NodeId node) {
    Value text = emit_.text("");
    for (const NodeId part : tree_.children(node)) {
        const bool is_hole = at(part).kind == NodeKind::Hole;
        const Value piece = value(is_hole ? child(part, 0) : part);
        const std::string_view format = is_hole ? tree_.name(part) : "";
        emit_.at(at(part).span);
        if (piece.is_absent()) continue;
        try {
            if (!format.empty()) runtime::parse_format(format, piece.type);
        } catch (const Error& error) {
            emit_.report(at(part).name_span ? at(part).name_span : at(part).span, error.diagnostic);
        }
        text = format.empty() ? emit_.call_runtime("$append", {text, piece})
                              : emit_.call_runtime("$append_formatted", {text, piece, emit_.text(format)});
    }
    return text.as(types_.string);
}

Value Body::field(NodeId node) {
    Value owner = owner_of(node);
    if (program_.is_cursor(node)) program_.offer_members(emit_, node, owner.type);
    if (owner.is_absent()) return owner;
    emit_.at(at(node).span);
    if (const ir::Field* field = owner.is(Kind::Struct) ? owner.type->field(tree_.name(node)) : nullptr) {
        program_.mention_field(owner.type, *field, at(node).name_span);
        return owner.part(field->type, field->offset);
    }
    const std::string builtin = fmt::format(".{}", tree_.name(node));
    if (program_.overloads.accepts(emit_, builtin, owner))
        return call_builtin(builtin, node, {{owner}}, nullptr);
    report_unknown_field(node, owner.type);
    return emit_.unknown();
}

void Body::report_unknown_field(NodeId node, const Type* owner) {
    const std::string_view wanted = tree_.name(node);
    if (owner->is(Kind::Struct) && at(static_cast<NodeId>(owner->origin)).is_damaged) return;

    std::vector<std::string_view> fields;
    if (owner->is(Kind::Struct))
        for (const ir::Field& field : owner->fields) fields.push_back(field.name);
    for (const LibraryEntry& entry : library_of(language_)) {
        const bool is_new = entry.name[0] == '.' && (fields.empty() || fields.back() != entry.name.substr(1));
        if (is_new && program_.overloads.accepts(emit_, entry.name, emit_.fresh(owner)))
            fields.push_back(entry.name.substr(1));
    }
    Spelling spelling(wanted);
    std::string otherwise;
    for (const std::string_view field : fields) {
        spelling.offer(field);
        otherwise += fmt::format("{}`{}`", otherwise.empty() ? "it has " : ", ", field);
    }
    if (owner->is(Kind::Optional))
        otherwise = "it may be `none`: unwrap it with `??` or `if let`";
    else if (std::string on_field = language_.advise_on_field(owner, wanted); !on_field.empty())
        otherwise = std::move(on_field);
    else if (file_.functions.contains(at(node).name) || program_.session.library->has_function(wanted))
        otherwise = fmt::format("to call the function, write `.{}()`", wanted);
    else if (std::string advice = language_.advise_on_name(Code::unknown_function, wanted);
             !advice.empty() && fields.empty())
        otherwise = std::move(advice);
    emit_.report(at(node).name_span, Code::unknown_field, name_of(owner), wanted)
        .suggest(spelling.hint(otherwise));
}

Value Body::lambda(NodeId node) {
    // It captures each variable that any name inside it could mean.
    std::unordered_set<Symbol> seen;
    for (const NodeId parameter : tree_.children(node).subspan(2)) seen.insert(at(parameter).name);
    std::vector<ir::Field> captures;
    Words words;
    bool is_faulty = false;
    for (std::vector<NodeId> todo{child(node, 1)}; !todo.empty();) {
        const NodeId next = todo.back();
        todo.pop_back();
        program_.spend(0);
        todo.insert(todo.end(), tree_.children(next).begin(), tree_.children(next).end());
        if (at(next).kind != NodeKind::Name && at(next).kind != NodeKind::MethodCall) continue;
        offer_variables(next);
        Variable* variable = seen.insert(at(next).name).second ? find_set_variable(at(next).name) : nullptr;
        if (variable == nullptr) continue;
        const Value captured = read(*variable);
        is_faulty |= captured.is(Kind::Unknown);
        captures.push_back(
            {std::string(tree_.name(next)), captured.type, 0, static_cast<uint32_t>(variable->declaration)});
        words.insert(words.end(), captured.words.begin(), captured.words.end());
    }

    const std::string head = program_.functions.describe_head(program_.functions.routine(node));
    const Type* type =
        types_.callable(static_cast<uint32_t>(node), "fn" + head.substr(head.find('(')), std::move(captures));
    program_.functions.note_lambda(type);
    return is_faulty ? emit_.unknown() : emit_.make(type, std::move(words));
}

}  // namespace rk::check
