#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <string>
#include <string_view>

namespace rk {

/// An index into a CurrencyTable. An ISO code has the same index in every table.
enum class Currency : uint32_t {};

/// 1 more than the index of an ISO code; 0 for any other text.
uint32_t iso_place_of(std::string_view code);

/// Inline, because GCC returns an optional through memory in a way that stalls the processor.
inline std::optional<Currency> find_iso_currency(std::string_view code) {
    const uint32_t place = iso_place_of(code);
    if (place == 0) return std::nullopt;
    return Currency{place - 1};
}

/// The ISO 4217 codes, withdrawn ones too, and those that a program or its rate tables add.
/// Making one costs nothing.
class CurrencyTable {
public:
    std::optional<Currency> find(std::string_view code) const;
    /// Adds `code`, or sets the places of one that was added before. An ISO code stays as it is.
    /// The places are 0 to 18.
    Currency declare(std::string_view code, int minor_places);

    std::string_view code(Currency currency) const;
    int minor_places(Currency currency) const;
    /// The currencies are the indices below this.
    size_t size() const;

private:
    struct Declared {
        std::string code;
        int minor_places;
    };
    std::deque<Declared> declared_;
    std::map<std::string, Currency, std::less<>> by_code_;
};

}  // namespace rk
