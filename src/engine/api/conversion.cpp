#include "engine/api/conversion.h"

#include "base/utf8.h"

namespace rk::engine {
namespace {

using reckon::DecimalAccess;
using reckon::Value;
using runtime::Context;

Currency currency_from_host(const Context& context, const std::string& code) {
    const std::optional<Currency> currency = context.currencies.find(code);
    if (!currency) raise(Code::invalid_host_value, fmt::format("the unknown currency `{}`", excerpt(code)));
    return *currency;
}

/// The type that holds the values of both.
const ir::Type* common_type(ir::TypeTable& types, const ir::Type* a, const ir::Type* b) {
    using ir::Kind;
    if (a == b || b->is(Kind::Never)) return a;
    if (a->is(Kind::Never)) return b;
    if (a->is(Kind::Money) && b->is(Kind::Money)) return types.money;
    if (a->is(Kind::List) && b->is(Kind::List)) return types.list(common_type(types, a->element, b->element));
    raise(Code::invalid_host_value, fmt::format("a list of both `{}` and `{}`", a->name, b->name));
}

const ir::Type* type_of_host_value(Context& context, const Value& value) {
    ir::TypeTable& types = context.types;
    context.guard.poll();
    if (value.is_nothing()) return types.none;
    if (value.is<bool>()) return types.boolean;
    if (value.is<int64_t>()) return types.integer;
    if (value.is<double>()) return types.floating;
    if (value.is<reckon::Decimal>()) return types.decimal;
    if (value.is<reckon::Date>()) return types.date;
    if (value.is<reckon::Period>()) return types.period;
    if (value.is<std::string>()) return types.string;
    if (value.is<reckon::Record>()) raise(Code::invalid_host_value, "a record");
    if (value.is<reckon::Money>()) {
        const std::string& code = value.as<reckon::Money>().currency;
        const Currency currency = currency_from_host(context, code);
        return types.money_in(currency, code);
    }
    const ir::Type* element = types.never;
    for (const Value& item : value.as<reckon::List>()) {
        if (item.is_nothing()) raise(Code::invalid_host_value, "a list that holds nothing as an element");
        element = common_type(types, element, type_of_host_value(context, item));
    }
    return types.list(element);
}

void write_host_value(Context& context, const Value& value, const ir::Type* type, runtime::Output& out) {
    using ir::Kind;
    switch (type->kind) {
        case Kind::Bool: return out.boolean(value.as<bool>());
        case Kind::Int: return out.integer(value.as<int64_t>());
        case Kind::Float: return out.floating(value.as<double>());
        case Kind::Decimal: return out.decimal(DecimalAccess::unwrap(value.as<reckon::Decimal>()));
        case Kind::Date: return out.date(date_from_host(value.as<reckon::Date>()));
        case Kind::Period:
            return out.period({value.as<reckon::Period>().months, value.as<reckon::Period>().days});
        case Kind::Money: {
            const auto& money = value.as<reckon::Money>();
            const Currency currency =
                type->currency ? *type->currency : currency_from_host(context, money.currency);
            return out.money(type, {DecimalAccess::unwrap(money.amount), currency});
        }
        case Kind::String:
            if (!utf8::is_valid(value.as<std::string>()))
                raise(Code::invalid_host_value, "text that is not UTF-8");
            return out.object(context.heap.make_string(value.as<std::string>()));
        case Kind::List: {
            const auto& items = value.as<reckon::List>();
            runtime::Object* const list = context.heap.make_list(type, std::ssize(items));
            runtime::Output elements{list->words()};
            for (const Value& item : items) write_host_value(context, item, type->element, elements);
            return out.object(list);
        }
        default: return;
    }
}

/// Copies a script's value for the host. A value that shares its parts can be far larger as a copy, so the
/// copy counts against the memory limit.
class Exporter {
public:
    explicit Exporter(Context& context) : context_(context), charge_(context.guard) {}

    Value copy(runtime::View view) {
        using ir::Kind;
        context_.guard.poll();
        switch (view.type->kind) {
            case Kind::Never:
            case Kind::Void:
            case Kind::None: return {};
            case Kind::Bool: return view.boolean();
            case Kind::Int: return view.integer();
            case Kind::Float: return view.floating();
            case Kind::Decimal: return DecimalAccess::wrap(view.decimal());
            case Kind::Money:
                return reckon::Money{DecimalAccess::wrap(view.decimal()), code(view.money().currency)};
            case Kind::Currency: return code(view.currency());
            case Kind::Period: return reckon::Period{view.period().months, view.period().days};
            case Kind::Date: {
                const CivilDate civil = to_civil(view.date());
                return reckon::Date{civil.year, civil.month, civil.day};
            }
            case Kind::String: charge_.add(view.text().size()); return std::string(view.text());
            case Kind::Optional: return view.is_present() ? copy(view.unwrap()) : Value();
            case Kind::Vector: return list(view.type->size(), [&](int64_t i) { return view.floating(i); });
            case Kind::List: return list(view.length(), [&](int64_t i) { return copy(view.element(i)); });
            case Kind::Matrix: return rows_of(*view.object());
            case Kind::Struct: return record_of(view);
            default: raise(Code::unsupported_result, view.type->name);
        }
    }

private:
    /// A host destroys a value by recursion, on a stack of its own.
    static constexpr int deepest = 400;

    std::string code(Currency currency) const { return std::string(context_.currencies.code(currency)); }

    template <typename Make>
    reckon::List list(int64_t length, Make make) {
        charge_.add(length * sizeof(Value));
        reckon::List items;
        items.reserve(length);
        for (int64_t i = 0; i < length; ++i) items.emplace_back(make(i));
        return items;
    }

    reckon::List rows_of(const runtime::Object& matrix) {
        return list(matrix.rows(), [&](int64_t row) {
            return list(matrix.columns(),
                        [&](int64_t column) { return matrix.cells()[row * matrix.columns() + column]; });
        });
    }

    reckon::Record record_of(runtime::View view) {
        if (++depth_ > deepest) raise(Code::unsupported_result, view.type->name);
        const std::vector<ir::Field>& fields = view.type->fields;
        reckon::Record record;
        for (const ir::Field& field : fields) record.names.push_back(field.name);
        record.values = list(std::ssize(fields), [&](int64_t i) { return copy(view.field(fields[i])); });
        --depth_;
        return record;
    }

    Context& context_;
    Charge charge_;
    int depth_ = 0;
};

}  // namespace

Date date_from_host(reckon::Date date) {
    const std::optional<Date> day = make_date(date.year, date.month, date.day);
    if (!day)
        raise(Code::invalid_host_value,
              fmt::format("the impossible date {:04}-{:02}-{:02}", date.year, date.month, date.day));
    return *day;
}

std::vector<const ir::Type*> ValueExchange::types(Context& context) {
    std::vector<const ir::Type*> found;
    found.reserve(arguments_.size());
    for (const Value& argument : arguments_) found.push_back(type_of_host_value(context, argument));
    return found;
}

void ValueExchange::give(Context& context, std::span<const ir::Type* const> types, runtime::Output out) {
    for (size_t i = 0; i < types.size(); ++i) write_host_value(context, arguments_[i], types[i], out);
}

void ValueExchange::take(Context& context, runtime::View view) {
    result = Exporter(context).copy(view);
}

}  // namespace rk::engine
