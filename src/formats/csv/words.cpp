#include "formats/csv/words.h"

#include <charconv>

#include "base/utf8.h"

namespace rk::csv {
namespace {

/// English, Polish, German, French, Spanish, Italian, Dutch and Portuguese.
constexpr std::string_view month_spellings[] = {
    "january styczeń stycznia januar jänner janvier enero gennaio januari janeiro",
    "february luty lutego februar février fevrier febrero febbraio februari fevereiro",
    "march marzec marca märz mrz mars marzo maart mrt março",
    "april kwiecień kwietnia avril abril aprile",
    "may maj maja mai mayo maggio mei maio",
    "june czerwiec czerwca juni juin junio giugno junho",
    "july lipiec lipca juli juillet julio luglio julho",
    "august sierpień sierpnia août aout agosto augustus",
    "september wrzesień września septembre septiembre settembre setembro",
    "october październik października oktober octobre octubre ottobre outubro",
    "november listopad listopada novembre noviembre novembro",
    "december grudzień grudnia dezember décembre decembre diciembre dicembre dezembro",
};

struct Symbol {
    std::string_view spellings;
    std::string_view codes;
};

constexpr Symbol symbols[] = {
    {"€", "EUR"},
    {"$",
     "USD CAD AUD NZD HKD SGD TWD MXN ARS CLP COP UYU DOP CUP BRL BBD BMD BND BSD BZD FJD GYD JMD KYD LRD "
     "NAD "
     "SBD SRD TTD XCD"},
    {"£", "GBP EGP FKP GIP SHP SSP"},
    {"zł zl", "PLN"},
    {"¥ ￥", "JPY CNY"},
    {"kr kr.", "SEK NOK DKK ISK"},
    {"us$", "USD"},
    {"c$ ca$", "CAD"},
    {"a$ au$", "AUD"},
    {"nz$", "NZD"},
    {"hk$", "HKD"},
    {"s$", "SGD"},
    {"nt$", "TWD"},
    {"mx$", "MXN"},
    {"r$", "BRL"},
    {"fr. sfr.", "CHF"},
    {"kč", "CZK"},
    {"ft", "HUF"},
    {"lei", "RON MDL"},
    {"лв лв.", "BGN"},
    {"₴ грн грн.", "UAH"},
    {"₽ руб руб.", "RUB"},
    {"₺", "TRY"},
    {"₪", "ILS"},
    {"₹", "INR"},
    {"rs rs.", "INR PKR LKR NPR"},
    {"₩", "KRW"},
    {"円 jp¥", "JPY"},
    {"元 cn¥", "CNY"},
    {"฿", "THB"},
    {"₫", "VND"},
    {"₱", "PHP"},
    {"₦", "NGN"},
    {"rp", "IDR"},
    {"rm", "MYR"},
    {"r", "ZAR"},
};

/// No listed word is longer, which spares folding the rest.
constexpr size_t longest_word = 16;

bool is_listed_folded(std::string_view text, std::string_view list) {
    return text.size() <= longest_word && is_listed(folded(text), list);
}

}  // namespace

std::string folded(std::string_view name) {
    std::string text;
    while (!name.empty()) {
        const utf8::Character next = utf8::decode(name);
        if (next.code != '_' && !utf8::is_space(next.code)) utf8::append(text, utf8::to_lower(next.code));
        name.remove_prefix(next.length);
    }
    return text;
}

std::string_view take_word(std::string_view& list) {
    const std::string_view word = list.substr(0, list.find(' '));
    list.remove_prefix(std::min(word.size() + 1, list.size()));
    return word;
}

bool is_listed(std::string_view word, std::string_view list) {
    while (!list.empty())
        if (take_word(list) == word) return true;
    return false;
}

bool means_missing(std::string_view text) {
    if (text.empty() || text == "N/A") return true;
    return !is_digit(text.back()) && is_listed_folded(text, "n/a na n.a. #n/a null - -- – —");
}

bool means_total(std::string_view text) {
    if (text.ends_with(':')) text.remove_suffix(1);
    return is_listed_folded(
        text, "total totals grandtotal sum suma razem ogółem łącznie summe gesamt totale totaal");
}

std::optional<bool> read_bool(std::string_view text) {
    if (is_listed_folded(text, "true 1 yes y t prawda tak wahr ja vrai oui")) return true;
    if (is_listed_folded(text, "false 0 no n f fałsz nie falsch nein faux non")) return false;
    return std::nullopt;
}

std::optional<Period> read_period(std::string_view text) {
    if (text.empty()) return std::nullopt;
    Period period;
    while (!text.empty()) {
        const std::string_view digits = take_word(text);
        int64_t count = 0;
        const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), count);
        if (error != std::errc() || end != digits.data() + digits.size()) return std::nullopt;

        std::string unit = folded(take_word(text));
        if (unit.ends_with('s')) unit.pop_back();
        if (!is_listed(unit, "year month week day")) return std::nullopt;
        int64_t& part = unit == "year" || unit == "month" ? period.months : period.days;
        const int64_t scale = unit == "year" ? 12 : unit == "week" ? 7 : 1;
        if (__builtin_mul_overflow(count, scale, &count) || __builtin_add_overflow(part, count, &part))
            return std::nullopt;
    }
    return period;
}

std::optional<int> read_month(std::string_view word) {
    const std::string start = folded(word.substr(0, longest_word));
    if (start.size() < 3 || word.size() > longest_word) return std::nullopt;
    // An English abbreviation needs no search of the other languages.
    for (int month = 1; month <= 12; ++month)
        if (month_spellings[month - 1].starts_with(start)) return month;
    std::optional<int> found;
    for (int month = 1; month <= 12; ++month) {
        for (std::string_view names = month_spellings[month - 1]; !names.empty();) {
            if (!take_word(names).starts_with(start)) continue;
            if (found && *found != month) return std::nullopt;
            found = month;
        }
    }
    return found;
}

std::optional<Currency> read_currency(std::string_view code, const CurrencyTable& currencies) {
    if (const std::optional<Currency> exact = currencies.find(code); exact || code.size() != 3) return exact;
    std::string upper(code);
    for (char& c : upper) c = c >= 'a' && c <= 'z' ? static_cast<char>(c - ('a' - 'A')) : c;
    return find_iso_currency(upper);
}

std::string_view currencies_of_symbol(std::string_view symbol) {
    if (symbol.size() > longest_word) return {};
    const std::string key = folded(symbol);
    for (const Symbol& known : symbols)
        if (is_listed(key, known.spellings)) return known.codes;
    return {};
}

bool looks_like_formula(std::string_view text) {
    const size_t first = text.find_first_not_of("' ");
    return first != std::string_view::npos &&
           std::string_view("=+-@\t\r\n").find(text[first]) != std::string_view::npos;
}

}  // namespace rk::csv
