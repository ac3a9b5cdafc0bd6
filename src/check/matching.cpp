#include "check/matching.h"

#include <algorithm>
#include <map>

#include "check/program.h"

namespace rk::check {
namespace {

using Form = Pattern::Form;

/// Works out what a signature's variables stand for in one call.
class Matcher {
public:
    Matcher(Emitter& emit, const Overload& overload, const Lookup& lookup, const Arguments& arguments)
        : emit_(emit),
          signature_(overload.signature),
          lookup_(lookup),
          arguments_(arguments),
          match_{&overload} {}

    /// Why the arguments' number or labels are wrong, if they are.
    std::optional<Diagnostic> arrange_arguments() {
        std::vector<ParameterName> names = signature_.names;
        if (signature_.repeats_last) {
            names.pop_back();
            names.resize(std::max(names.size(), arguments_.values.size()), signature_.names.back());
        }
        auto arranged = arrange(lookup_.name.substr(lookup_.name[0] == '.' ? 1 : 0), names, arguments_);
        if (auto* problem = std::get_if<Diagnostic>(&arranged)) return std::move(*problem);
        match_.arrangement = std::get<Arrangement>(std::move(arranged));
        return std::nullopt;
    }

    /// The position of the first parameter whose argument does not fit, if there is one.
    std::optional<size_t> fit_types() {
        const size_t count = match_.arrangement.size();
        for (size_t position = 0; position < count; ++position) {
            if (const Value* value = argument(position)) bind(pattern(position), value->shape());
            if (signature_.changes_first && !lookup_.may_widen_first) is_settled_ = true;
        }
        const std::map<char, Shape> given = bound_;
        bind_expected();
        if (lists_taken() == 1) keep_what_converts_later(given);
        for (size_t position = 0; position < count; ++position) {
            const Type* type = match_.parameters.emplace_back(substitute(pattern(position)));
            const Value* value = argument(position);
            if (value == nullptr) continue;
            const std::optional<int> cost = cost_of(pattern(position), *value, type);
            if (!cost) return position;
            match_.cost += *cost;
        }
        match_.result = substitute(signature_.result);
        return std::nullopt;
    }

    const Pattern& pattern(size_t position) const {
        return signature_.patterns[std::min(position, signature_.patterns.size() - 1)];
    }
    const Value* argument(size_t position) const {
        const std::optional<size_t> index = match_.arrangement[position];
        return index ? &arguments_.values[*index] : nullptr;
    }
    Match& match() { return match_; }

private:
    std::optional<int> cost_of(const Pattern& pattern, const Value& value, const Type* type) {
        if (pattern.form == Form::Any) return 1;
        if (pattern.form == Form::Function)
            return value.is(Kind::Function) || value.is(Kind::Callable) ? std::optional(0) : std::nullopt;
        return type == nullptr ? std::nullopt : emit_.conversion_cost(value.shape(), type);
    }

    void bind(const Pattern& pattern, Shape shape) {
        const Type* type = shape.type;
        const Shape element{type->is(Kind::Never) ? type : type->element, shape.is_literal};
        const auto is_a = [&](Kind kind) { return type->is(kind) || type->is(Kind::Never); };
        if (pattern.form == Form::Variable) {
            if (pattern.text != "M" || type->is(Kind::Money)) bind_variable(pattern.text[0], shape);
        } else if (pattern.form == Form::Optional) {
            bind(pattern.parts[0], type->is(Kind::Optional) ? element
                                   : type->is(Kind::None)   ? Shape{emit_.types.never}
                                                            : shape);
        } else if ((pattern.form == Form::List && is_a(Kind::List)) ||
                   (pattern.form == Form::Stream && is_a(Kind::Stream))) {
            bind(pattern.parts[0], element);
        } else if (pattern.form == Form::Map && type->is(Kind::Map)) {
            bind(pattern.parts[1], element);
            bind(pattern.parts[0], {type->key});
            is_settled_ |= !type->key->is(Kind::Never);
        }
    }

    void bind_variable(char variable, Shape shape) {
        const auto [entry, is_new] = bound_.try_emplace(variable, shape);
        Shape& known = entry->second;
        if (is_new || is_settled_) return;
        // `[1] + [none]` has the type of `[1, none]`, and so with lambdas, though neither side has it yet.
        const bool joins = lookup_.may_widen_first ||
                           (lists_taken() > 1 && (known.type->incomplete || shape.type->incomplete));
        if (const Type* type = joins ? emit_.join(known, shape) : emit_.wider(known, shape))
            known = {type, known.is_literal && shape.is_literal};
    }

    /// A collection that the call makes takes its element type from where it is going, if it can.
    void bind_expected() {
        const Pattern& result = signature_.result;
        const Type* expected = lookup_.expected;
        if (expected == nullptr || signature_.changes_first) return;
        if (result.form == Form::Map || (expected->is(Kind::List) && result.form == Form::List))
            bind(result, {expected});
        else if (expected->is(Kind::List) && result.form == Form::Stream)
            bind(result.parts[0], {expected->element});
    }

    ptrdiff_t lists_taken() const {
        return std::ranges::count(signature_.patterns, Form::List, &Pattern::form);
    }

    /// The elements are sorted, filtered or grouped as what they are, wherever the result is going.
    void keep_what_converts_later(const std::map<char, Shape>& given) {
        for (const auto& [variable, shape] : given) {
            Shape& known = bound_.at(variable);
            if (!shape.type->incomplete && emit_.conversion_cost({shape.type}, known.type)) known = shape;
        }
    }

    const Type* substitute(const Pattern& pattern) const {
        if (pattern.form == Form::Exact) return pattern.type;
        if (pattern.form == Form::Variable) {
            const auto found = bound_.find(pattern.text[0]);
            return found == bound_.end() ? nullptr : found->second.type;
        }
        if (pattern.form == Form::Any || pattern.form == Form::Function) return nullptr;
        const Type* first = substitute(pattern.parts.front());
        const Type* last = substitute(pattern.parts.back());
        if (first == nullptr || last == nullptr) return nullptr;
        switch (pattern.form) {
            case Form::List: return emit_.types.list(last);
            case Form::Map: return emit_.types.map(first, last);
            case Form::Optional: return emit_.types.optional(last);
            default: return emit_.types.stream(last);
        }
    }

    Emitter& emit_;
    const Signature& signature_;
    const Lookup& lookup_;
    const Arguments& arguments_;
    Match match_;
    std::map<char, Shape> bound_;
    bool is_settled_ = false;  ///< later arguments must fit the variables as they are
};

std::string quoted_type(const Emitter& emit, const Value& value) {
    return fmt::format("`{}`", emit.language.name_of(value.type));
}

/// What stands between two operands, or else the whole operation.
Span operator_span(const Emitter& emit, std::span<const Value> operands) {
    if (operands.size() != 2 || !operands[0].span || operands[0].span.end >= operands[1].span.begin)
        return emit.span();
    const Span gap{operands[0].span.end, operands[1].span.begin};
    const std::string_view text = emit.program.sources.text(gap);
    const size_t first = text.find_first_not_of(" \t\n");
    if (first == std::string_view::npos) return emit.span();
    const size_t end = std::min(text.find_first_of(" \t\n", first), text.size());
    return {gap.begin + static_cast<uint32_t>(first), gap.begin + static_cast<uint32_t>(end)};
}

void explain_operands(Emitter& emit, std::string_view name, std::span<const Value> operands) {
    std::vector<std::string> types;
    for (const Value& operand : operands) types.push_back(quoted_type(emit, operand));
    const std::string advice = emit.language.advise_on_operands(emit, name, operands);
    Diagnostic& error =
        emit.report(operator_span(emit, operands), Code::bad_operands, describe_operation(name, types))
            .suggest(advice);
    for (size_t i = 0; i < operands.size(); ++i)
        if (operands[i].span != emit.span()) error.label(operands[i].span, types[i]);
}

void explain_forms(Emitter& emit, std::span<const Overload> overloads, std::string_view name,
                   std::span<const Value> arguments) {
    std::string types;
    for (const Value& value : arguments) types += (types.empty() ? "" : ", ") + quoted_type(emit, value);
    std::string advice = emit.language.advise_on_operands(emit, name, arguments);
    if (advice.empty()) {
        advice = "its forms are";
        for (const Overload& overload : overloads) advice += fmt::format("\n{}", overload.text);
    }
    emit.report(emit.span(), Code::bad_arguments, name, types).suggest(advice);
}

}  // namespace

std::optional<Match> match_overload(Emitter& emit, const Overload& overload, const Lookup& lookup,
                                    const Arguments& arguments) {
    const Signature& signature = overload.signature;
    if (!signature.repeats_last && arguments.values.size() > signature.names.size()) return std::nullopt;
    Matcher matcher(emit, overload, lookup, arguments);
    if (matcher.arrange_arguments() || matcher.fit_types()) return std::nullopt;
    return std::move(matcher.match());
}

void explain_mismatch(Emitter& emit, std::span<const Overload> overloads, const Lookup& lookup,
                      const Arguments& arguments) {
    if (lookup.is_operator) return explain_operands(emit, lookup.name, arguments.values);

    // The form that fits the most arguments is the one that was meant, unless others fit as many in another
    // way.
    struct Misfit {
        size_t position;
        const Value* argument;
        const Type* type;
        std::string_view pattern;
    };
    std::optional<Diagnostic> arrangement_problem;
    std::optional<Misfit> best;
    bool is_clear = true;
    for (const Overload& overload : overloads) {
        Matcher matcher(emit, overload, lookup, arguments);
        if (std::optional<Diagnostic> problem = matcher.arrange_arguments()) {
            if (!arrangement_problem) arrangement_problem = std::move(problem);
            continue;
        }
        const size_t position = matcher.fit_types().value_or(0);
        const Misfit misfit{position, matcher.argument(position), matcher.match().parameters.back(),
                            matcher.pattern(position).text};
        if (!best || position > best->position) {
            best = misfit;
            is_clear = true;
        } else if (position == best->position && misfit.pattern != best->pattern) {
            is_clear = false;
        }
    }
    if (!best && arrangement_problem) {
        const std::string advice = emit.language.advise_on_operands(emit, lookup.name, arguments.values);
        if (!advice.empty()) arrangement_problem->suggest(advice);
        if (arrangement_problem->hint.empty())
            arrangement_problem->suggest(fmt::format("it is `{}`", overloads[0].text));
        emit.report(arrangement_problem->span ? arrangement_problem->span : emit.span(),
                    *arrangement_problem);
    } else if (best && is_clear && best->type != nullptr) {
        emit.report_mismatch(*best->argument, best->type);
    } else {
        explain_forms(emit, overloads, lookup.name, arguments.values);
    }
}

}  // namespace rk::check
