#include "check/overloads.h"

#include "check/matching.h"
#include "check/program.h"

namespace rk::check {
namespace {

void append_type(std::string& key, const Type* type) {
    const auto address = reinterpret_cast<uintptr_t>(type);
    key.append(reinterpret_cast<const char*>(&address), sizeof address);
}

/// The value of a default as a signature writes it.
Value default_argument(Emitter& emit, std::string_view text) {
    ir::TypeTable& types = emit.types;
    if (text[0] == '"') return emit.text(text.substr(1, text.size() - 2));
    if (text == "none") return emit.make(types.none, {});
    if (text == "true" || text == "false")
        return emit.make(types.boolean, {emit.integer(text == "true" ? 1 : 0)});
    if (text == "[]") return emit.list_of(types.list(types.never), {});
    if (text == "{}") return emit.call_runtime("$new_map", {}, types.map(types.never, types.never));

    const Decimal number = parse_decimal(text.substr(0, text.find(' '))).value();
    const auto whole = static_cast<int64_t>(number.units / Decimal::one);
    if (text.ends_with(" days")) return emit.make(types.period, {emit.integer(0), emit.integer(whole)});
    Value value =
        text.find('.') == std::string_view::npos ? emit.integer_value(whole) : emit.decimal_value(number);
    value.is_literal = true;
    value.as_float = to_double(number);
    return value;
}

/// Adds the call to the module, unless the built-in rejects its types.
bool register_call(Emitter& emit, const Match& match, const Use& use) {
    const Overload& overload = *match.overload;
    ir::BuiltinCall call{.builtin = overload.builtin,
                         .result = match.result,
                         .takes_first = overload.signature.takes_first,
                         .changes_first = overload.signature.changes_first};
    uint32_t offset = 0;
    for (const Value& argument : use.arguments) {
        call.parameters.push_back(argument.type);
        call.offsets.push_back(offset);
        offset += argument.type->size();
    }
    try {
        if (call.builtin->validate != nullptr) call.builtin->validate(call);
    } catch (const Error& error) {
        emit.report(emit.span(), error.diagnostic);
        return false;
    }
    match.builtin_call = emit.program.add_builtin_call(std::move(call));
    return true;
}

}  // namespace

std::span<const Overload> Overloads::candidates(const Lookup& lookup) {
    return (lookup.in_runtime ? runtime_ : language_).find(lookup.name);
}

const Match* Overloads::find(Emitter& emit, const Lookup& lookup, const Arguments& arguments) {
    key_ = lookup.name;
    key_ += {'\0', static_cast<char>(lookup.in_runtime), static_cast<char>(lookup.may_widen_first)};
    append_type(key_, lookup.expected);
    for (size_t i = 0; i < arguments.values.size(); ++i) {
        append_type(key_, arguments.values[i].type);
        key_ += arguments.label(i);
        key_ += static_cast<char>(arguments.values[i].is_literal);
    }
    auto found = matches_.find(key_);
    if (found == matches_.end()) {
        std::string key = key_;  // matching may check a function, which comes back here
        std::optional<Match> best;
        for (const Overload& overload : candidates(lookup)) {
            std::optional<Match> match = match_overload(emit, overload, lookup, arguments);
            if (match && (!best || match->cost < best->cost)) best = std::move(match);
            if (best && best->cost == 0) break;
        }
        if (best) best->may_be_inlined = !lookup.in_runtime;
        found = matches_.emplace(std::move(key), std::move(best)).first;
    }
    const std::optional<Match>& match = found->second;
    return match ? &*match : nullptr;
}

const Match* Overloads::resolve(Emitter& emit, const Lookup& lookup, const Arguments& arguments) {
    if (const Match* match = find(emit, lookup, arguments)) return match;
    if (lookup.expected != nullptr) {
        Lookup without_expectation = lookup;
        without_expectation.expected = nullptr;
        return resolve(emit, without_expectation, arguments);
    }
    explain_mismatch(emit, candidates(lookup), lookup, arguments);
    return nullptr;
}

bool Overloads::accepts(Emitter& emit, std::string_view name, const Value& argument) {
    return find(emit, {name}, {{argument}}) != nullptr;
}

Use Overloads::prepare(Emitter& emit, std::string_view name, const Match& match, Arguments arguments) {
    const Signature& signature = match.overload->signature;
    Use use{name, {}, match.result};
    use.arguments.reserve(match.arrangement.size());
    for (size_t position = 0; position < match.arrangement.size(); ++position) {
        const std::optional<size_t> index = match.arrangement[position];
        Value value = index ? std::move(arguments.values[*index])
                            : default_argument(emit, signature.defaults[position]);
        const Type* type = match.parameters[position];
        use.arguments.push_back(type == nullptr ? std::move(value) : emit.convert(std::move(value), type));
    }
    return use;
}

Value Overloads::apply(Emitter& emit, const Match& match, const Use& use) {
    const Overload& overload = *match.overload;
    if (overload.intrinsic != nullptr) return overload.intrinsic->lower(emit, use);
    if (match.result == nullptr ||
        (match.result->is(Kind::Never) && overload.signature.result.type == nullptr)) {
        // A list may seem empty only because what fills it was faulty.
        if (match.result != nullptr && emit.program.has_errors()) return emit.unknown();
        emit.report(emit.span(), Code::cannot_infer, fmt::format("what `{}` gives here", use.name),
                    emit.language.advise_on_name(Code::cannot_infer, use.name));
        return emit.unknown();
    }
    if (!match.builtin_call && !register_call(emit, match, use)) return emit.unknown();
    if (std::optional<Value> inlined =
            match.may_be_inlined ? emit.language.inline_builtin(emit, use) : std::nullopt)
        return *inlined;

    Words operands;
    for (const Value& argument : use.arguments)
        operands.insert(operands.end(), argument.words.begin(), argument.words.end());
    Value result = emit.fresh(match.result);
    Words results = overload.signature.changes_first ? use[0].words : Words();
    results.insert(results.end(), result.words.begin(), result.words.end());
    emit.emit(Op::CallBuiltin, results, operands, {match.builtin_call.value_or(0)});
    return result.is(Kind::Never) ? emit.never() : result;
}

Value Overloads::call(Emitter& emit, const Lookup& lookup, Arguments arguments) {
    if (const Value* absent = first_absent(arguments.values)) return emit.make(absent->type, {});
    const Match* match = resolve(emit, lookup, arguments);
    if (match == nullptr) return emit.unknown();
    return apply(emit, *match, prepare(emit, lookup.name, *match, std::move(arguments)));
}

Value Emitter::call(std::string_view name, std::vector<Value> arguments, const Type* expected) {
    return program.overloads.call(*this, {.name = name, .expected = expected, .is_operator = true},
                                  {std::move(arguments)});
}

Value Emitter::call_runtime(std::string_view name, std::vector<Value> arguments, const Type* expected) {
    return program.overloads.call(*this, {.name = name, .expected = expected, .in_runtime = true},
                                  {std::move(arguments)});
}

}  // namespace rk::check
