#include "check/functions.h"

#include <algorithm>

#include "base/limits.h"
#include "check/body.h"

namespace rk::check {
namespace {

std::string list_types(const Language& language, const std::vector<const Type*>& types) {
    std::string text;
    for (const Type* type : types)
        text += fmt::format("{}{}", text.empty() ? "" : ", ", language.name_of(type));
    return text;
}

bool has_stand_ins(const Specialisation& key) {
    const auto is_stand_in = [](const Type* type) { return type->is(Kind::Unknown); };
    return std::ranges::any_of(key.parameters, is_stand_in) ||
           (key.captures != nullptr &&
            std::ranges::any_of(key.captures->fields, is_stand_in, &ir::Field::type));
}

}  // namespace

bool Routine::is_generic() const {
    return std::ranges::find(types, nullptr) != types.end();
}

Routine& Functions::routine(NodeId node) {
    const auto [entry, is_new] = routines_.try_emplace(node);
    Routine& routine = entry->second;
    if (!is_new) return routine;

    const syntax::Tree& tree = program_.tree;
    const bool is_struct = tree[node].kind == NodeKind::Struct;
    routine.node = node;
    routine.name = tree[node].kind == NodeKind::Lambda ? "<lambda>" : tree.name(node);
    if (!is_struct) routine.result = program_.resolve_type(tree.child(node, 0));
    for (const NodeId parameter : tree.children(node).subspan(is_struct ? 0 : 2)) {
        routine.parameters.push_back(parameter);
        routine.names.push_back({tree.name(parameter), tree.child(parameter, 1) != NodeId::None});
        routine.types.push_back(is_struct ? nullptr : program_.resolve_type(tree.child(parameter, 0)));
    }
    return routine;
}

const Routine& Functions::routine_of(const Type* struct_type) {
    Routine& head = routine(static_cast<NodeId>(struct_type->origin));
    head.result = struct_type;
    for (size_t i = 0; i < head.types.size(); ++i) head.types[i] = struct_type->fields[i].type;
    return head;
}

std::string Functions::describe_head(const Routine& routine) const {
    std::string text = std::string(routine.name) + "(";
    for (size_t i = 0; i < routine.names.size(); ++i) {
        text += fmt::format("{}{}", i == 0 ? "" : ", ", routine.names[i].name);
        if (routine.types[i] != nullptr)
            text += fmt::format(": {}", program_.language.name_of(routine.types[i]));
    }
    if (routine.result == nullptr || program_.tree[routine.node].kind == NodeKind::Struct) return text + ")";
    return fmt::format("{}) -> {}", text, program_.language.name_of(routine.result));
}

std::optional<std::vector<Value>> Functions::complete(Emitter& emit, const Routine& routine,
                                                      Arguments arguments) {
    const syntax::Tree& tree = program_.tree;
    if (tree[routine.node].is_damaged) return std::nullopt;
    const auto arranged = arrange(routine.name, routine.names, arguments);
    if (const auto* problem = std::get_if<Diagnostic>(&arranged)) {
        emit.report(problem->span ? problem->span : emit.span(), *problem)
            .label(tree[routine.node].name_span, "defined here");
        return std::nullopt;
    }
    const Span call = emit.span();
    std::vector<Value> values;
    for (const std::optional<size_t>& index : std::get<Arrangement>(arranged)) {
        const Type* type = routine.types[values.size()];
        Value value = index ? std::move(arguments.values[*index])
                            : Body(emit, routine.node).default_argument(routine, values);
        values.push_back(type == nullptr ? std::move(value) : emit.convert(std::move(value), type));
    }
    emit.at(call);
    return values;
}

Value Functions::construct(Emitter& emit, const Type* struct_type, Arguments arguments) {
    const std::optional<std::vector<Value>> fields =
        complete(emit, routine_of(struct_type), std::move(arguments));
    if (!fields) return emit.fresh(struct_type);
    Value result = emit.make(struct_type, {});
    for (const Value& field : *fields)
        result.words.insert(result.words.end(), field.words.begin(), field.words.end());
    return result;
}

Value Functions::call(Emitter& emit, NodeId node, Arguments arguments, const Value* captures,
                      const Type* result) {
    Routine& head = routine(node);
    std::optional<std::vector<Value>> values = complete(emit, head, std::move(arguments));
    if (!values) return emit.unknown();
    if (const Value* absent = first_absent(*values)) return emit.make(absent->type, {});

    const Type* dynamic = program_.language.rules.dynamic;
    const bool stays_dynamic = dynamic != nullptr && (program_.facts.is_all_dynamic ||
                                                      head.instance_count >= limits::specialisations);
    Specialisation key{node,
                       captures != nullptr ? captures->type : nullptr,
                       {},
                       head.result != nullptr ? head.result : result};
    Words operands = captures != nullptr ? captures->words : Words();
    for (Value& value : *values) {
        if (stays_dynamic) value = emit.convert(std::move(value), dynamic);
        key.parameters.push_back(value.type);
        operands.insert(operands.end(), value.words.begin(), value.words.end());
    }
    if (dynamic == nullptr && head.instance_count >= limits::specialisations && !instances_.contains(key))
        raise(Code::too_many_specialisations, head.name, limits::specialisations);

    Instance& instance = instantiate(head, std::move(key), emit.span());
    if (instance.result_is_faulty) return emit.unknown();
    instance.result_is_used = true;
    Value value = emit.operation(Op::Call, instance.facts.result, operands, {instance.id});
    if (value.is(Kind::Never)) emit.never();
    value.callee = head.name;
    value.has_effect = true;
    return value;
}

Value Functions::call_callable(Emitter& emit, const Value& callable, Arguments arguments,
                               const Type* result) {
    const auto origin = static_cast<NodeId>(callable.type->origin);
    switch (program_.tree[origin].kind) {
        case NodeKind::Lambda: return call(emit, origin, std::move(arguments), &callable, result);
        case NodeKind::Function: return call(emit, origin, std::move(arguments));
        default: return Body(emit, origin).call_by_name(origin, std::move(arguments));
    }
}

Instance& Functions::instantiate(Routine& routine, Specialisation key, Span called_at) {
    if (const auto found = instances_.find(key); found != instances_.end()) return found->second;
    Facts& facts = program_.facts;
    const Facts::OfFunction unknown{static_cast<uint32_t>(facts.functions.size() + 1), program_.types.never};
    auto& [kept_key, known] = *facts.functions.try_emplace(key, unknown).first;
    if (key.declared_result != nullptr)
        known.result = key.declared_result;
    else if (facts.is_all_dynamic)
        known.result = program_.language.rules.dynamic;

    ++routine.instance_count;
    Instance& instance =
        instances_
            .emplace(std::move(key), Instance{kept_key, routine, known, program_.add_function(), called_at})
            .first->second;
    // Only a result that must be inferred makes the checker recurse.
    if (kept_key.declared_result != nullptr || facts.is_all_dynamic)
        pending_.push_back(&instance);
    else
        write(instance);
    return instance;
}

void Functions::write(Instance& instance) {
    Emitter emit(program_, instance.id);
    emit.function.name = instance.routine.name;
    const bool is_trial = has_stand_ins(instance.key);
    if (instance.routine.is_generic() && !is_trial && program_.language.rules.dynamic == nullptr)
        emit.reason = {
            instance.called_at,
            fmt::format("called here with ({})", list_types(program_.language, instance.key.parameters))};
    Body(emit, instance.routine.node).function(instance);

    // Code that was written for stand-ins is not whole, and nothing calls it.
    ir::Function function = is_trial ? ir::Builder().finish() : emit.finish();
    function.results = instance.facts.result->words;
    program_.module.functions[instance.id] = std::move(function);
}

void Functions::write_pending() {
    while (!pending_.empty()) {
        Instance* instance = pending_.front();
        pending_.pop_front();
        write(*instance);
    }
}

void Functions::check_unused(std::span<const NodeId> routines) {
    for (const NodeId node : routines) check_alone(node, nullptr);
    while (!lambdas_.empty()) {
        const Type* lambda = lambdas_.back();
        lambdas_.pop_back();
        check_alone(static_cast<NodeId>(lambda->origin), lambda);
    }
}

void Functions::check_alone(NodeId node, const Type* captures) {
    const bool is_struct = program_.tree[node].kind == NodeKind::Struct;
    Routine& head = routine(node);
    if (is_struct) {
        const auto& structs = program_.session.scope_of(node).structs;
        const auto found = structs.find(program_.tree[node].name);
        if (found == structs.end() || found->second->origin != static_cast<uint32_t>(node)) return;
        routine_of(found->second);
    }
    program_.mention_routine(head);

    Emitter scratch(program_, program_.module.entry);
    Specialisation key{node, captures, {}, head.result};
    std::vector<Value> earlier;
    for (size_t i = 0; i < head.types.size(); ++i) {
        const Type* type =
            key.parameters.emplace_back(head.types[i] != nullptr ? head.types[i] : program_.types.unknown);
        if (head.names[i].has_default)
            scratch.convert(Body(scratch, node).default_argument(head, earlier), type);
        earlier.push_back(scratch.fresh(type));
    }
    if (!is_struct && head.instance_count == 0) instantiate(head, std::move(key), {});
    write_pending();
}

Value Emitter::invoke(const Value& callee, Arguments arguments) {
    if (callee.is_absent()) return make(callee.type, {});
    if (callee.is(Kind::Callable))
        return program.functions.call_callable(*this, callee, std::move(arguments));
    if (!callee.is(Kind::Function)) {
        report(callee.span, Code::not_callable, language.name_of(callee.type));
        return unknown();
    }

    const std::vector<ir::Field>& parameters = callee.type->fields;
    std::vector<std::string> ordinals;
    std::vector<ParameterName> names;
    ordinals.reserve(parameters.size());
    while (names.size() < parameters.size())
        names.push_back({ordinals.emplace_back(fmt::format("argument {}", names.size() + 1))});
    const auto arranged = arrange(callee.type->name, names, arguments);
    if (const auto* problem = std::get_if<Diagnostic>(&arranged)) {
        report(problem->span ? problem->span : span_, *problem);
        return unknown();
    }
    Words operands = callee.words;
    for (size_t i = 0; i < parameters.size(); ++i)
        for (const Register word : convert(std::move(arguments.values[i]), parameters[i].type).words)
            operands.push_back(word);
    Value result = operation(Op::CallClosure, callee.type->element, operands);
    result.has_effect = true;
    return result.is(Kind::Never) ? never() : result;
}

}  // namespace rk::check
