#pragma once

#include <vector>

#include "base/diagnostic.h"
#include "base/guard.h"
#include "base/host.h"
#include "values/rate_table.h"

namespace rk::rates {

/// What has been read from one rate file. It reaches the program's tables only if there are no faults.
class Draft {
public:
    Draft(std::string_view file_name, CurrencyTable known, Guard& bounds)
        : name(file_name), guard(bounds), charge(bounds), currencies(std::move(known)) {}

    /// Declares the code if it is new.
    Currency currency(std::string_view code);
    /// The rate is above zero.
    void add(RateSheet::Column column, std::optional<Date> day, Decimal rate) {
        if (sheet.size() % batch == 0) charge_batch();
        sheet.add(column, day, rate);
    }
    RateSheet::Column column(Currency from, Currency to, uint32_t per = 1, size_t rows = 0);

    /// Notes a fault, so that reading can go on. Once there are many, it raises it instead.
    void report(Diagnostic fault);
    /// The same, for a fault at an offset into the file's decoded text.
    void report(std::string_view text, size_t offset, Diagnostic fault);

    std::string_view name;
    Guard& guard;
    Charge charge;
    CurrencyTable currencies;
    RateSheet sheet;
    std::vector<Diagnostic> faults;

private:
    static constexpr size_t batch = 256;

    void charge_batch();

    size_t columns_ = 0;
};

/// A letter, then letters, digits and underscores.
bool is_code(std::string_view text);
/// The `found` of Code::rates_expected.
std::string found_text(std::string_view text);

// The readers of the formats. Those that give a bool give false, having changed nothing, for another format.

/// ECB, NBP and `date,from,to,rate`.
bool read_csv_rates(Reader& file, std::string_view encoding, Draft& draft);
/// ECB and NBP.
bool read_xml_rates(std::string_view text, Draft& draft);
/// The `currency` dialect's grid of undated rates. False if there are only spaces and comments.
bool read_grid_rates(std::string_view text, Draft& draft);

}  // namespace rk::rates
