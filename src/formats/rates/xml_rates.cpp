#include <algorithm>
#include <charconv>
#include <pugixml.hpp>

#include "base/utf8.h"
#include "formats/rates/draft.h"

namespace rk::rates {
namespace {

/// What pugixml spends on an element and the text after it, and on an attribute.
constexpr size_t element_bytes = 128;
constexpr size_t attribute_bytes = 40;

/// Without the prefix of its namespace.
std::string_view local_name(pugi::xml_node node) {
    const std::string_view name = node.name();
    return name.substr(name.find(':') + 1);
}

/// A piece of text, and the element at which to report it.
struct Item {
    pugi::xml_node node;
    std::string_view text;
};

Item attribute_of(pugi::xml_node node, const char* name) {
    return {node, utf8::trim(node.attribute(name).value())};
}

Item child_of(pugi::xml_node node, const char* name) {
    const pugi::xml_node child = node.child(name);
    return {child.empty() ? node : child, utf8::trim(child.child_value())};
}

class XmlRates {
public:
    XmlRates(std::string_view text, Draft& draft) : text_(text), draft_(draft) {}

    bool read(pugi::xml_node root) {
        const std::string_view name = local_name(root);
        if (name == "Envelope") {
            for (const pugi::xml_node days : root.children("Cube"))
                for (const pugi::xml_node day : days.children("Cube")) read_ecb_day(day);
        } else if (name == "tabela_kursow") {
            read_nbp_table(root);
        } else if (name == "ArrayOfExchangeRatesTable") {
            for (const pugi::xml_node table : root.children("ExchangeRatesTable")) read_nbp_api_table(table);
        } else {
            return false;
        }
        return true;
    }

private:
    // <Cube time="2031-05-06"><Cube currency="USD" rate="1.25"/>
    void read_ecb_day(pugi::xml_node table) {
        const std::optional<Date> day = read_day(attribute_of(table, "time"));
        for (const pugi::xml_node entry : table.children("Cube")) {
            const std::optional<Currency> quoted = read_code(attribute_of(entry, "currency"));
            add(day, draft_.currency("EUR"), quoted, 1, attribute_of(entry, "rate"));
        }
    }

    // <data_publikacji>, then <pozycja> with <przelicznik> units of <kod_waluty> costing <kurs_sredni>
    void read_nbp_table(pugi::xml_node table) {
        const std::optional<Date> day = read_day(child_of(table, "data_publikacji"));
        for (const pugi::xml_node entry : table.children("pozycja")) {
            const uint32_t per = read_count(child_of(entry, "przelicznik"));
            const std::optional<Currency> quoted = read_code(child_of(entry, "kod_waluty"));
            add(day, quoted, draft_.currency("PLN"), per, child_of(entry, "kurs_sredni"));
        }
    }

    // <EffectiveDate>, then <Rates> of <Rate> with one unit of <Code> costing <Mid>
    void read_nbp_api_table(pugi::xml_node table) {
        const std::optional<Date> day = read_day(child_of(table, "EffectiveDate"));
        for (const pugi::xml_node entry : table.child("Rates").children("Rate")) {
            const std::optional<Currency> quoted = read_code(child_of(entry, "Code"));
            add(day, quoted, draft_.currency("PLN"), 1, child_of(entry, "Mid"));
        }
    }

    void add(std::optional<Date> day, std::optional<Currency> from, std::optional<Currency> to, uint32_t per,
             Item item) {
        std::string digits(item.text);
        std::replace(digits.begin(), digits.end(), ',', '.');
        const std::optional<Decimal> rate = parse_decimal(digits);
        if (!rate || rate->units <= 0) return expected("a mid rate above zero", item);
        if (day && from && to) draft_.add(draft_.column(*from, *to, per), day, *rate);
    }

    std::optional<Date> read_day(Item item) {
        const std::optional<Date> day = parse_date(item.text);
        if (!day) expected("a date as YYYY-MM-DD", item);
        return day;
    }

    std::optional<Currency> read_code(Item item) {
        if (is_code(item.text)) return draft_.currency(item.text);
        expected("a currency's code", item);
        return std::nullopt;
    }

    uint32_t read_count(Item item) {
        uint32_t count = 0;
        const char* const end = item.text.data() + item.text.size();
        if (std::from_chars(item.text.data(), end, count).ptr == end && count > 0) return count;
        expected("a count of units", item);
        return 1;
    }

    void expected(std::string_view what, Item item) {
        const auto name_offset = static_cast<size_t>(std::max<ptrdiff_t>(item.node.offset_debug(), 1));
        draft_.report(text_, name_offset - 1,
                      describe(Code::rates_expected, what, found_text(utf8::repaired(item.text))));
    }

    std::string_view text_;
    Draft& draft_;
};

}  // namespace

bool read_xml_rates(std::string_view text, Draft& draft) {
    const auto count = [&](char c) { return static_cast<size_t>(std::count(text.begin(), text.end(), c)); };
    draft.charge.add(count('<') * element_bytes + count('=') * attribute_bytes);
    pugi::xml_document document;
    const pugi::xml_parse_result parsed =
        document.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
    if (!parsed) {
        draft.report(text, static_cast<size_t>(parsed.offset),
                     describe(Code::rates_bad_xml, parsed.description()));
        return true;
    }
    // Tables that were joined into one file are several roots.
    XmlRates reader(text, draft);
    for (const pugi::xml_node root : document.children())
        if (root.type() == pugi::node_element && !reader.read(root)) return false;
    if (draft.sheet.size() == 0 && draft.faults.empty())
        draft.report(text, 0, describe(Code::rates_none, excerpt(draft.name)));
    return true;
}

}  // namespace rk::rates
