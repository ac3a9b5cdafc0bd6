#include "ir/type.h"

#include <algorithm>

#include "base/diagnostic.h"
#include "base/limits.h"

namespace rk::ir {

const Field* Type::field(std::string_view field_name) const {
    const auto found = std::ranges::find(fields, field_name, &Field::name);
    return found == fields.end() ? nullptr : &*found;
}

TypeTable::TypeTable() {
    using enum WordKind;
    const auto basic = [&](Kind kind, const char* name, std::initializer_list<WordKind> words) {
        return &types_.emplace_back(Type{.kind = kind,
                                         .name = name,
                                         .words = words,
                                         .incomplete = kind == Kind::Never || kind == Kind::None});
    };
    unknown = basic(Kind::Unknown, "_", {});
    never = basic(Kind::Never, "never", {});
    nothing = basic(Kind::Void, "nothing", {});
    none = basic(Kind::None, "none", {});
    boolean = basic(Kind::Bool, "bool", {Int});
    integer = basic(Kind::Int, "int", {Int});
    floating = basic(Kind::Float, "float", {Float});
    decimal = basic(Kind::Decimal, "decimal", {Int, Int});
    money = basic(Kind::Money, "money", {Int, Int, Int});
    currency = basic(Kind::Currency, "currency", {Int});
    date = basic(Kind::Date, "date", {Int});
    period = basic(Kind::Period, "period", {Int, Int});
    const auto vector = [&](const char* name, std::vector<Field> components) {
        Type* type = basic(Kind::Vector, name, {});
        define(*type, std::move(components));
        return type;
    };
    vec2 = vector("vec2", {{"x", floating}, {"y", floating}});
    vec3 = vector("vec3", {{"x", floating}, {"y", floating}, {"z", floating}});
    matrix = basic(Kind::Matrix, "matrix", {Ref});
    string = basic(Kind::String, "string", {Ref});
    rate = make_struct("Rate", {{"value", decimal}, {"day", date}});
    parts = make_struct("Parts", {{"years", integer}, {"months", integer}, {"days", integer}});
}

template <typename Make>
const Type* TypeTable::intern(Shape shape, Make make) {
    if (const auto found = interned_.find(shape); found != interned_.end()) return found->second;
    Type type = make();
    type.kind = shape.kind;
    type.name = excerpt(type.name);
    for (const Type* part : shape.parts) {
        type.depth = std::max(type.depth, part->depth + 1);
        type.incomplete |= part->incomplete;
    }
    if (type.depth > limits::type_depth) raise(Code::type_too_deep, limits::type_depth);
    return interned_[std::move(shape)] = &types_.emplace_back(std::move(type));
}

const Type* TypeTable::money_in(Currency fixed, std::string_view code) {
    const Shape shape{Kind::Money, static_cast<uint32_t>(fixed)};
    const auto make = [&] {
        return Type{.name = std::string(code), .words = decimal->words, .currency = fixed};
    };
    if (const Type* known = intern(shape, make); known->name == code) return known;
    interned_.erase(shape);  // a declaration was undone, and another code has its index now
    return intern(shape, make);
}

const Type* TypeTable::list(const Type* element) {
    return intern({Kind::List, 0, {element}}, [&] {
        return Type{.name = "[" + element->name + "]", .words = {WordKind::Ref}, .element = element};
    });
}

const Type* TypeTable::stream(const Type* element) {
    return intern({Kind::Stream, 0, {element}}, [&] {
        return Type{.name = "stream<" + element->name + ">", .words = {WordKind::Ref}, .element = element};
    });
}

const Type* TypeTable::optional(const Type* element) {
    if (element->is(Kind::Optional)) return element;
    return intern({Kind::Optional, 0, {element}}, [&] {
        Type type{.name = element->name + "?", .words = {WordKind::Ref}, .element = element};
        if (!element->is(Kind::Struct)) {
            type.words = element->words;
            type.words.insert(type.words.begin(), WordKind::Int);
        }
        return type;
    });
}

const Type* TypeTable::map(const Type* key, const Type* value) {
    return intern({Kind::Map, 0, {key, value}}, [&] {
        return Type{.name = "{" + key->name + ": " + value->name + "}",
                    .words = {WordKind::Ref},
                    .element = value,
                    .key = key};
    });
}

const Type* TypeTable::function(const std::vector<const Type*>& parameters, const Type* result) {
    Shape shape{Kind::Function, 0, parameters};
    shape.parts.push_back(result);
    return intern(std::move(shape), [&] {
        Type type{.name = "fn(", .words = {WordKind::Ref}, .element = result};
        for (const Type* parameter : parameters) {
            type.name += (type.fields.empty() ? "" : ", ") + parameter->name;
            type.fields.push_back({"", parameter});
        }
        type.name += result == nothing ? ")" : ") -> " + result->name;
        return type;
    });
}

const Type* TypeTable::callable(uint32_t origin, std::string name, std::vector<Field> captures) {
    Shape shape{Kind::Callable, origin};
    for (const Field& capture : captures) shape.parts.push_back(capture.type);
    return intern(std::move(shape), [&] {
        Type type{.name = std::move(name), .origin = origin, .incomplete = true};
        define(type, std::move(captures));
        return type;
    });
}

Type* TypeTable::declare_struct(std::string name, uint32_t origin) {
    return &types_.emplace_back(Type{.kind = Kind::Struct, .name = std::move(name), .origin = origin});
}

void TypeTable::define(Type& type, std::vector<Field> fields) {
    std::vector<WordKind> words;
    for (Field& field : fields) {
        field.offset = static_cast<uint32_t>(words.size());
        words.insert(words.end(), field.type->words.begin(), field.type->words.end());
        if (words.size() > limits::value_words)
            raise(Code::value_too_large, type.name, limits::value_words * sizeof(Word));
    }
    type.words = std::move(words);
    type.fields = std::move(fields);
}

const Type* TypeTable::make_struct(std::string name, std::vector<Field> fields) {
    Type* type = declare_struct(std::move(name));
    define(*type, std::move(fields));
    return type;
}

}  // namespace rk::ir
