#include "runtime/compare.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <set>

#include "runtime/map.h"
#include "runtime/show.h"

namespace rk::runtime {
namespace {

using ir::Kind;

/// Whether the type and all that it is made of are of kinds that `allows`.
bool consists_of(const Type* type, bool (*allows)(Kind)) {
    std::set<const Type*> seen;
    std::vector<const Type*> pending{type};
    while (!pending.empty()) {
        const Type* part = pending.back();
        pending.pop_back();
        if (part == nullptr || !seen.insert(part).second) continue;
        if (!allows(part->kind)) return false;
        pending.push_back(part->element);
        pending.push_back(part->key);
        for (const ir::Field& field : part->fields) pending.push_back(field.type);
    }
    return true;
}

bool is_comparable_kind(Kind kind) {
    return kind != Kind::Function && kind != Kind::Callable && kind != Kind::Stream;
}

bool is_ordered_kind(Kind kind) {
    return is_comparable_kind(kind) && kind != Kind::Vector && kind != Kind::Matrix && kind != Kind::Map &&
           kind != Kind::Optional && kind != Kind::None;
}

struct Equality {
    Context& context;
    bool nan_is_nan;

    bool floats(const Word* a, const Word* b, int64_t count) const {
        for (int64_t i = 0; i < count; ++i) {
            const auto x = std::bit_cast<double>(a[i]), y = std::bit_cast<double>(b[i]);
            if (x != y && !(nan_is_nan && std::isnan(x) && std::isnan(y))) return false;
        }
        return true;
    }

    bool matrices(const Object* a, const Object* b) const {
        return a->rows() == b->rows() && a->columns() == b->columns() &&
               floats(a->words() + Object::first_cell_word, b->words() + Object::first_cell_word, a->length);
    }

    bool lists(View a, View b) const {
        if (a.length() != b.length()) return false;
        for (int64_t i = 0; i < a.length(); ++i) {
            if (!values(a.element(i), b.element(i))) return false;
        }
        return true;
    }

    bool maps(const Object* a, const Object* b) const {
        if (a->length != b->length) return false;
        for (const MapEntry entry : MapEntries(a)) {
            const int64_t offset = find_in_map(context, b, entry.key);
            if (offset < 0 || !values(entry.value, map_value(b, offset))) return false;
        }
        return true;
    }

    bool values(View a, View b) const {
        context.guard.poll();
        switch (a.type->kind) {
            case Kind::Float:
            case Kind::Vector: return floats(a.words, b.words, a.type->size());
            case Kind::Matrix: return matrices(a.object(), b.object());
            case Kind::String: return a.object() == b.object() || a.text() == b.text();
            case Kind::List: return lists(a, b);
            case Kind::Map: return maps(a.object(), b.object());
            case Kind::Struct:
                return std::all_of(a.type->fields.begin(), a.type->fields.end(), [&](const ir::Field& field) {
                    return values(a.field(field), b.field(field));
                });
            case Kind::Optional:
                return a.is_present() == b.is_present() &&
                       (!a.is_present() || values(a.unwrap(), b.unwrap()));
            default: return std::equal(a.words, a.words + a.type->size(), b.words);
        }
    }
};

Word hash_floats(const Word* words, int64_t count) {
    Word state = 0;
    for (int64_t i = 0; i < count; ++i) {
        const auto number = std::bit_cast<double>(words[i]);
        state = mix(state + (number == 0 || std::isnan(number) ? 0 : words[i]));
    }
    return state;
}

template <typename Integer>
Word load_bytes(const char* bytes) {
    Integer value;
    std::memcpy(&value, bytes, sizeof value);
    return value;
}

std::strong_ordering order_floats(double a, double b) {
    if (std::isnan(a) || std::isnan(b)) raise(Code::nan_has_no_order, show_float(a), show_float(b));
    return (a > b) <=> (a < b);
}

std::strong_ordering order_money(const CurrencyTable& currencies, Money a, Money b) {
    if (a.currency != b.currency)
        raise(Code::money_mismatch,
              fmt::format("compare `{}` with `{}`", to_string(a, currencies), to_string(b, currencies)),
              currencies.code(a.currency));
    return a.amount <=> b.amount;
}

std::strong_ordering order_lists(Context& context, View a, View b) {
    for (int64_t i = 0; i < std::min(a.length(), b.length()); ++i) {
        if (const auto result = order(context, a.element(i), b.element(i)); result != 0) return result;
    }
    return a.length() <=> b.length();
}

std::strong_ordering order_structs(Context& context, View a, View b) {
    for (const ir::Field& field : a.type->fields) {
        if (const auto result = order(context, a.field(field), b.field(field)); result != 0) return result;
    }
    return std::strong_ordering::equal;
}

}  // namespace

bool has_equality(const Type* type) {
    return consists_of(type, is_comparable_kind);
}

bool has_order(const Type* type) {
    return consists_of(type, is_ordered_kind);
}

bool equal(Context& context, View a, View b) {
    return Equality{context, false}.values(a, b);
}

bool same_key(Context& context, View a, View b) {
    return Equality{context, true}.values(a, b);
}

Word hash_text(std::string_view text) {
    const char* at = text.data();
    size_t left = text.size();
    Word state = mix(left);
    for (; left > 8; at += 8, left -= 8) state = mix(state + load_bytes<uint64_t>(at));
    // The last bytes are read in pieces that may overlap.
    if (left >= 4) return mix(state + (load_bytes<uint32_t>(at) << 32 | load_bytes<uint32_t>(at + left - 4)));
    if (left == 0) return state;
    return mix(state + (load_bytes<uint8_t>(at) << 16 | load_bytes<uint8_t>(at + left / 2) << 8 |
                        load_bytes<uint8_t>(at + left - 1)));
}

Word hash(Context& context, View value) {
    context.guard.poll();
    Word state = 0;
    switch (value.type->kind) {
        case Kind::Float:
        case Kind::Vector: return hash_floats(value.words, value.type->size());
        case Kind::Matrix:
            return hash_floats(value.object()->words() + Object::first_cell_word, value.length());
        case Kind::String: return hash_text(value.text());
        case Kind::Optional: return value.is_present() ? mix(hash(context, value.unwrap())) : 0;
        case Kind::List:
            for (int64_t i = 0; i < value.length(); ++i) state = mix(state + hash(context, value.element(i)));
            return state;
        case Kind::Map:
            for (const MapEntry entry : MapEntries(value.object()))
                state += mix(mix(hash(context, entry.key)) + hash(context, entry.value));
            return state;
        case Kind::Struct:
            for (const ir::Field& field : value.type->fields)
                state = mix(state + hash(context, value.field(field)));
            return state;
        default:
            for (uint32_t i = 0; i < value.type->size(); ++i) state = mix(state + value.words[i]);
            return state;
    }
}

std::strong_ordering order(Context& context, View a, View b) {
    context.guard.poll();
    switch (a.type->kind) {
        case Kind::Bool:
        case Kind::Int:
        case Kind::Date: return a.integer() <=> b.integer();
        case Kind::Float: return order_floats(a.floating(), b.floating());
        case Kind::Decimal: return a.decimal() <=> b.decimal();
        case Kind::Money: return order_money(context.currencies, a.money(), b.money());
        case Kind::Currency:
            return context.currencies.code(a.currency()) <=> context.currencies.code(b.currency());
        case Kind::Period: return compare(a.period(), b.period());
        case Kind::String: return a.text() <=> b.text();
        case Kind::List: return order_lists(context, a, b);
        case Kind::Struct: return order_structs(context, a, b);
        default: raise(Code::type_has_no_order, a.type->name);
    }
}

}  // namespace rk::runtime
