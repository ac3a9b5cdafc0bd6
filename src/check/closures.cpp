// A lambda is its captured values and nothing more, and is called directly, for as long as its type says
// which lambda it is. It becomes a closure on the heap only where a `fn(...)` type is needed.

#include "check/program.h"

namespace rk::check {

bool Functions::takes(const Type* callable, size_t argument_count) {
    const auto origin = static_cast<NodeId>(callable->origin);
    if (program_.tree[origin].kind == NodeKind::Name) return true;  // the call will tell
    const Arguments arguments{std::vector<Value>(argument_count, Value{program_.types.unknown})};
    return std::holds_alternative<Arrangement>(arrange({}, routine(origin).names, arguments));
}

Value Functions::close_over(Emitter& emit, const Value& callable, const Type* function_type) {
    ir::TypeTable& types = program_.types;
    const Type* environment =
        types.callable(0, "closure", {{"code", types.integer}, {"captures", callable.type}});
    const Type* box = types.list(environment);

    const auto [entry, is_new] = closure_entries_.try_emplace({callable.type, function_type});
    if (is_new) {
        entry->second = program_.add_function();
        Emitter glue(program_, entry->second);
        glue.at(emit.span());
        const Value closure = glue.parameter(box);
        Arguments arguments;
        for (const ir::Field& parameter : function_type->fields)
            arguments.values.push_back(glue.parameter(parameter.type));
        const Value captures = glue.load(Slot::element(closure, glue.integer(0)).part(callable.type, 1));

        const Type* result = function_type->element;
        const Value value =
            call_callable(glue, captures, std::move(arguments), result->is(Kind::Void) ? nullptr : result);
        glue.finish_with(result->is(Kind::Void) ? glue.nothing() : glue.convert(value, result));
    }

    Value contents = emit.make(environment, {emit.compute(Op::CodeOf, WordKind::Int, {}, {entry->second})});
    contents.words.insert(contents.words.end(), callable.words.begin(), callable.words.end());
    return emit.list_of(box, {&contents, 1}).as(function_type);
}

const Type* Functions::result_for(const Type* callable, const std::vector<const Type*>& parameters,
                                  Span where) {
    Emitter scratch(program_, program_.module.entry);
    scratch.at(where);
    Arguments arguments;
    for (const Type* type : parameters) arguments.values.push_back(scratch.fresh(type));
    return call_callable(scratch, scratch.fresh(callable), std::move(arguments)).type;
}

const Type* Functions::common_type(Emitter& emit, const Type* a, const Type* b) {
    for (const Type* callable : {a, b}) {
        const auto origin = static_cast<NodeId>(callable->origin);
        if (program_.tree[origin].kind == NodeKind::Name || routine(origin).is_generic()) continue;
        const std::vector<const Type*>& parameters = routine(origin).types;
        if (!takes(a, parameters.size()) || !takes(b, parameters.size())) return nullptr;
        const Type* result =
            emit.join({result_for(a, parameters, emit.span())}, {result_for(b, parameters, emit.span())});
        if (result == nullptr || result->is(Kind::Unknown)) return result;
        return program_.types.function(parameters, result);
    }
    return nullptr;
}

}  // namespace rk::check
