#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "values/currency.h"
#include "values/period.h"

/// What the words in a cell mean. Letter case does not matter.
namespace rk::csv {

constexpr bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

/// Text as names and words are compared: in lower case, without spaces and underscores.
std::string folded(std::string_view name);

/// Takes the first word off a list of words that single spaces separate.
std::string_view take_word(std::string_view& list);
bool is_listed(std::string_view word, std::string_view list);

/// `N/A`, `-`, `null` and the like.
bool means_missing(std::string_view text);
/// `Total`, `Razem` and the like.
bool means_total(std::string_view text);
std::optional<bool> read_bool(std::string_view text);
/// `1 year 2 months`, `-3 days`
std::optional<Period> read_period(std::string_view text);
/// From 1 to 12, for a month's name in one of several languages, or three or more of its first letters.
std::optional<int> read_month(std::string_view word);
std::optional<Currency> read_currency(std::string_view code, const CurrencyTable& currencies);
/// The codes of the currencies that are written with `symbol`, as a list. Empty if it is no such symbol.
std::string_view currencies_of_symbol(std::string_view symbol);

/// Whether a spreadsheet might run `text` as a formula. Leading apostrophes are passed over, so that putting
/// one in front of such text can be undone.
bool looks_like_formula(std::string_view text);
/// Stands alone in a row whose cells are all empty, which would otherwise be skipped as blank.
constexpr std::string_view empty_row_mark = "'";

}  // namespace rk::csv
