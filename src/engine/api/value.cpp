#include "reckon/value.h"

#include <ostream>
#include <stdexcept>

#include "engine/api/conversion.h"

namespace reckon {

Decimal::Decimal(std::string_view text) {
    const std::optional<rk::Decimal> value = rk::parse_decimal(text);
    if (!value) throw std::invalid_argument(fmt::format("`{}` is not a decimal", rk::excerpt(text)));
    *this = DecimalAccess::wrap(*value);
}

Decimal Decimal::scaled(int64_t count, int places) {
    if (places < 0 || places > rk::Decimal::places)
        throw std::invalid_argument("a decimal has 0 to 18 places");
    rk::Int128 units = count;
    for (int place = places; place < rk::Decimal::places; ++place) units *= 10;
    return DecimalAccess::wrap({units});
}

std::string Decimal::to_string(int least_places) const {
    return rk::to_string(DecimalAccess::unwrap(*this),
                         std::max(0, std::min(least_places, rk::Decimal::places)));
}

double Decimal::to_double() const {
    return rk::to_double(DecimalAccess::unwrap(*this));
}

const Value& Record::operator[](std::string_view name) const {
    for (size_t i = 0; i < names.size(); ++i)
        if (names[i] == name) return values.at(i);
    throw std::out_of_range(fmt::format("the record has no field `{}`", rk::excerpt(name)));
}

bool Record::operator==(const Record&) const = default;
bool Value::operator==(const Value&) const = default;

std::ostream& operator<<(std::ostream& stream, const Decimal& decimal) {
    return stream << decimal.to_string();
}

std::ostream& operator<<(std::ostream& stream, const Money& money) {
    const rk::CurrencyTable iso;
    const std::optional<rk::Currency> currency = iso.find(money.currency);
    return stream << money.amount.to_string(currency ? iso.minor_places(*currency) : 0) + " " +
                         money.currency;
}

std::ostream& operator<<(std::ostream& stream, const Date& date) {
    return stream << fmt::format("{:04}-{:02}-{:02}", date.year, date.month, date.day);
}

std::ostream& operator<<(std::ostream& stream, const Period& period) {
    return stream << rk::to_string(rk::Period{period.months, period.days});
}

}  // namespace reckon
