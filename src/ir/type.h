#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "values/currency.h"

namespace rk::ir {

/// Every value is a fixed sequence of 64-bit words, in registers, in lists and in calls alike.
using Word = uint64_t;

/// What a word holds. A Ref is a counted reference to a heap object, or null.
enum class WordKind : uint8_t { Int, Float, Ref };

/// The comments give each kind's words.
enum class Kind : uint8_t {
    Unknown,   ///< none: a faulty expression
    Never,     ///< none: an expression that does not finish, and the element of `[]`
    Void,      ///< none
    None,      ///< none: the literal `none` before it meets an optional type
    Bool,      ///< 0 or 1
    Int,       ///< one
    Float,     ///< one
    Decimal,   ///< low, high
    Money,     ///< low, high, and the currency unless the type fixes it
    Currency,  ///< its index
    Date,      ///< days
    Period,    ///< months, days
    Vector,    ///< 2 or 3 floats
    Matrix,    ///< a Ref
    String,    ///< a Ref
    List,      ///< a Ref
    Map,       ///< a Ref
    Stream,    ///< a Ref to a source of rows
    Struct,    ///< its fields' words in order
    Optional,  ///< a flag, then the element (zeros if absent); for a struct, a Ref to a list of one, or null
    Function,  ///< a Ref to a list of one struct: the code, then the captured values
    Callable,  ///< a lambda or function that is known statically: the captured values, as fields
};

struct Type;

struct Field {
    std::string name;
    const Type* type;
    uint32_t offset = 0;  ///< in words
    uint32_t origin = 0;  ///< the checker's handle on a captured variable
};

/// Types are unique within their table, so they are compared by address.
struct Type {
    Kind kind;
    std::string name;  ///< as users write it
    std::vector<WordKind> words;
    const Type* element = nullptr;  ///< of a list, stream or optional; a map's value; a function's result
    const Type* key = nullptr;
    std::vector<Field> fields;  ///< a function's parameters too
    std::optional<Currency> currency;
    uint32_t origin = 0;  ///< the checker's handle on what declared a struct or callable
    int depth = 1;
    bool incomplete = false;  ///< some part is Never, None or a Callable, which a later use may widen

    bool is(Kind other) const { return kind == other; }
    uint32_t size() const { return static_cast<uint32_t>(words.size()); }
    /// An optional struct lives on the heap, which lets a struct hold one of its own type.
    bool is_boxed() const { return kind == Kind::Optional && element->kind == Kind::Struct; }
    const Field* field(std::string_view field_name) const;
};

/// Makes and owns types. What would pass limits::type_depth or limits::value_words raises an error.
class TypeTable {
    std::deque<Type> types_;

public:
    TypeTable();
    TypeTable(const TypeTable&) = delete;
    TypeTable& operator=(const TypeTable&) = delete;

    const Type *unknown, *never, *nothing, *none, *boolean, *integer, *floating, *decimal, *money, *currency,
        *date, *period, *vec2, *vec3, *matrix, *string;
    const Type* rate;   ///< struct Rate { value: decimal, day: date }
    const Type* parts;  ///< struct Parts { years: int, months: int, days: int }

    const Type* money_in(Currency fixed, std::string_view code);
    const Type* list(const Type* element);
    const Type* stream(const Type* element);
    const Type* optional(const Type* element);
    const Type* map(const Type* key, const Type* value);
    const Type* function(const std::vector<const Type*>& parameters, const Type* result);
    const Type* callable(uint32_t origin, std::string name, std::vector<Field> captures);

    /// A new struct type. It may be referred to at once; its fields follow through define().
    Type* declare_struct(std::string name, uint32_t origin = 0);
    static void define(Type& type, std::vector<Field> fields);
    const Type* make_struct(std::string name, std::vector<Field> fields);

private:
    struct Shape {
        Kind kind;
        uint32_t detail;
        std::vector<const Type*> parts;
        auto operator<=>(const Shape&) const = default;
    };
    template <typename Make>
    const Type* intern(Shape shape, Make make);

    std::map<Shape, const Type*> interned_;
};

}  // namespace rk::ir
