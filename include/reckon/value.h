#pragma once

#include <concepts>
#include <cstdint>
#include <iosfwd>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace reckon {

/// An exact number with 18 places. The script does the arithmetic; this only carries it.
class Decimal {
public:
    Decimal() = default;
    /// Reads `[+-]digits[.digits]`. Throws std::invalid_argument for other text, for more than 18 places and
    /// for a value out of range.
    explicit Decimal(std::string_view text);
    /// `count` units of the given place: scaled(1999, 2) is 19.99. Throws std::invalid_argument unless
    /// `places` is from 0 to 18.
    static Decimal scaled(int64_t count, int places = 0);

    /// Without trailing zeros past `least_places`.
    std::string to_string(int least_places = 0) const;
    double to_double() const;

    auto operator<=>(const Decimal&) const = default;

private:
    friend struct DecimalAccess;

    int64_t high_ = 0;
    uint64_t low_ = 0;
};

struct Money {
    Decimal amount;
    std::string currency;  ///< an ISO 4217 code, or one that the script declares

    bool operator==(const Money&) const = default;
};

struct Date {
    int year = 1970;
    int month = 1;
    int day = 1;

    auto operator<=>(const Date&) const = default;
};

struct Period {
    int64_t months = 0;
    int64_t days = 0;

    bool operator==(const Period&) const = default;
};

class Value;
using List = std::vector<Value>;

/// A struct that a script has returned.
struct Record {
    std::vector<std::string> names;
    List values;

    /// Throws std::out_of_range if there is no such field.
    const Value& operator[](std::string_view name) const;
    bool operator==(const Record&) const;
};

/// What a host and a script hand each other: nothing, or a bool, int64_t, double, Decimal, Money, Date,
/// Period, std::string, List or Record.
class Value {
public:
    Value() = default;
    template <std::same_as<bool> Bool>
    Value(Bool value) : held_(value) {}
    Value(int value) : held_(int64_t{value}) {}
    Value(long value) : held_(int64_t{value}) {}
    Value(long long value) : held_(int64_t{value}) {}
    Value(double value) : held_(value) {}
    Value(Decimal value) : held_(value) {}
    Value(Money value) : held_(std::move(value)) {}
    Value(Date value) : held_(value) {}
    Value(Period value) : held_(value) {}
    Value(std::string value) : held_(std::move(value)) {}
    Value(const char* value) : held_(std::string(value)) {}
    Value(List value) : held_(std::move(value)) {}
    Value(Record value) : held_(std::move(value)) {}

    /// `none`, or the result of a function that returns nothing.
    bool is_nothing() const { return is<std::monostate>(); }
    template <typename Type>
    bool is() const {
        return std::holds_alternative<Type>(held_);
    }
    /// Throws std::bad_variant_access if it holds another type.
    template <typename Type>
    const Type& as() const& {
        return std::get<Type>(held_);
    }
    template <typename Type>
    Type as() && {
        return std::get<Type>(std::move(held_));
    }

    bool operator==(const Value&) const;

private:
    std::variant<std::monostate, bool, int64_t, double, Decimal, Money, Date, Period, std::string, List,
                 Record>
        held_;
};

// These write what a script's `print` would.
std::ostream& operator<<(std::ostream& stream, const Decimal& decimal);
std::ostream& operator<<(std::ostream& stream, const Money& money);
std::ostream& operator<<(std::ostream& stream, const Date& date);
std::ostream& operator<<(std::ostream& stream, const Period& period);

}  // namespace reckon
