// The conversions that follow from the structure of types. Those between plain types are each language's own.

#include "check/emitter.h"
#include "check/program.h"

namespace rk::check {
namespace {

constexpr int wrapping_cost = 1;
constexpr int copying_cost = 8;

std::optional<int> plus(std::optional<int> a, std::optional<int> b) {
    return a && b ? std::optional(*a + *b) : std::nullopt;
}

}  // namespace

std::optional<int> Emitter::conversion_cost(Shape from, const Type* to) {
    const Type* type = from.type;
    if (type == to || type->is(Kind::Never) || type->is(Kind::Unknown) || to->is(Kind::Unknown)) return 0;
    const auto element_cost = [&] { return conversion_cost({type->element, from.is_literal}, to->element); };
    switch (to->kind) {
        case Kind::Optional:
            if (type->is(Kind::None)) return wrapping_cost;
            return plus(wrapping_cost,
                        type->is(Kind::Optional) ? element_cost() : conversion_cost(from, to->element));
        case Kind::List: return type->is(Kind::List) ? plus(copying_cost, element_cost()) : std::nullopt;
        case Kind::Map:
            if (!type->is(Kind::Map)) return std::nullopt;
            // Keys that differ must stay apart, so they are never converted.
            return type->key == to->key || type->key->is(Kind::Never) ? plus(copying_cost, element_cost())
                                                                      : std::nullopt;
        case Kind::Function:
            return type->is(Kind::Callable) && program.functions.takes(type, to->fields.size())
                       ? std::optional(wrapping_cost)
                       : std::nullopt;
        default: return language.conversion_cost(from, to);
    }
}

Value Emitter::convert(Value value, const Type* to) {
    if (value.type == to) return value;
    if (value.is(Kind::Never)) never();
    if (value.is_absent() || to->is(Kind::Unknown)) return fresh(to);
    if (!conversion_cost(value.shape(), to)) {
        report_mismatch(value, to);
        return fresh(to);
    }
    const Span outer = span_;
    if (value.span) at(value.span);
    Value result = convert_parts(value, to);
    if (result.is_absent()) result = fresh(to);
    result.span = value.span;
    at(outer);
    return result;
}

Value Emitter::convert_parts(const Value& value, const Type* to) {
    const auto convert_element = [&](Value element) {
        element.is_literal = value.is_literal;
        return convert(std::move(element), to->element);
    };
    switch (to->kind) {
        case Kind::Optional:
            if (!value.is(Kind::Optional)) {
                Value optional = value.is(Kind::None) ? zero(to) : wrap(convert(value, to->element), to);
                optional.constant = value.is(Kind::None) ? NoneConstant{} : value.constant;
                return optional;
            }
            return choose(
                is_present(value), to, [&] { return convert_element(unwrap(value)); },
                [&] { return zero(to); });
        case Kind::List: return map_list(value, convert_element);
        case Kind::Map: {
            Value map = call_runtime("$new_map", {}, to);
            if (map.is_absent() || value.type->key->is(Kind::Never)) return map;
            for_each(call_runtime("keys", {value}), [&](const Value& key, Register) {
                const Register offset = find_present(value, key).word();
                insert(map, key, convert_element(load(Slot::entry(value, offset))));
            });
            return map;
        }
        case Kind::Function: return program.functions.close_over(*this, value, to);
        default: return language.convert(*this, value, to);
    }
}

const Type* Emitter::wider(Shape a, Shape b) {
    if (a.type == b.type) return a.type;
    if (a.type->is(Kind::Unknown) || b.type->is(Kind::Unknown)) return types.unknown;
    const std::optional<int> to_b = conversion_cost(a, b.type);
    const std::optional<int> to_a = conversion_cost(b, a.type);
    if (to_a && (!to_b || *to_a <= *to_b)) return a.type;
    return to_b ? b.type : nullptr;
}

const Type* Emitter::join(Shape a, Shape b) {
    if (const Type* type = wider(a, b)) return type;
    const auto either_is = [&](Kind kind) { return a.type->is(kind) || b.type->is(kind); };
    const auto both_are = [&](Kind kind) { return a.type->is(kind) && b.type->is(kind); };
    const auto inside = [](Shape shape) { return Shape{shape.type->element, shape.is_literal}; };

    if (either_is(Kind::Void)) return language.rules.dynamic;
    if (either_is(Kind::None) || either_is(Kind::Optional)) {
        const auto present = [&](Shape shape) {
            return shape.type->is(Kind::None)       ? Shape{types.never}
                   : shape.type->is(Kind::Optional) ? inside(shape)
                                                    : shape;
        };
        const Type* element = join(present(a), present(b));
        return element == nullptr || element->is(Kind::Unknown) ? element : types.optional(element);
    }
    if (both_are(Kind::List) || both_are(Kind::Map)) {
        const Type* element = join(inside(a), inside(b));
        if (element == nullptr || element->is(Kind::Unknown)) return element;
        if (both_are(Kind::List)) return types.list(element);
        return a.type->key == b.type->key ? types.map(a.type->key, element) : nullptr;
    }
    if (both_are(Kind::Callable)) return program.functions.common_type(*this, a.type, b.type);
    return language.common_type(a.type, b.type);
}

void Emitter::report_mismatch(const Value& found, const Type* wanted) {
    report(found.span ? found.span : span_, Code::type_mismatch, language.name_of(wanted),
           language.name_of(found.type))
        .suggest(language.advise_on_mismatch(*this, found, wanted));
}

}  // namespace rk::check
