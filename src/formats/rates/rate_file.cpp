#include "formats/rates/rate_file.h"

#include "base/encoding.h"
#include "base/utf8.h"
#include "formats/rates/draft.h"

namespace rk {
namespace {

/// The first line near the top that is neither blank nor a comment.
std::string opening_line(std::string_view bytes, std::string_view encoding) {
    MemoryReader reader(bytes);
    char block[4096];
    std::string_view text(block, Decoder(reader, encoding).read(block, sizeof block));
    while (!(text = utf8::trim(text)).empty()) {
        const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
        if (!line.starts_with('#')) return std::string(utf8::trim(line.substr(0, line.find('#'))));
        text.remove_prefix(line.size());
    }
    return "";
}

/// Codes with spaces between them, like `USD EUR;`, in a file whose rows end in semicolons.
bool may_be_grid(std::string_view line, std::string_view bytes) {
    if (line.ends_with(';')) line.remove_suffix(1);
    return line.find_first_of(",;\"") == std::string_view::npos && bytes.find(';') != std::string_view::npos;
}

/// False if the file is empty.
bool read_rates(std::string_view bytes, rates::Draft& draft) {
    // The published tables come in code pages too. Only the names of currencies need one, and no name is
    // read.
    const std::string_view encoding = utf8::is_valid(bytes) ? "" : "ISO-8859-1";
    const auto decoded = [&](std::string_view as) {
        draft.charge.add(3 * bytes.size());
        return decode_source(std::string(bytes), draft.name, as);
    };
    const std::string line = opening_line(bytes, encoding);
    if (line.starts_with('<')) {
        if (rates::read_xml_rates(decoded(encoding), draft)) return true;
    } else {
        const bool is_grid = line.starts_with('\\') || line.starts_with('@');
        if (!is_grid && rates::read_csv_rates(bytes, encoding, draft)) return true;
        if (is_grid || line.empty() || draft.name.ends_with(".cfg") || may_be_grid(line, bytes))
            return rates::read_grid_rates(decoded(""), draft);
    }
    draft.report(excerpt(line), 0, describe(Code::rates_unknown_format));
    return true;
}

}  // namespace

RateLoad load_rate_file(std::string_view name, std::string_view bytes, RateTable& rates,
                        CurrencyTable& currencies, Guard& guard, const RateFileOptions& options) {
    rates::Draft draft(name, currencies, guard);
    try {
        if (!read_rates(bytes, draft)) return RateLoad::Empty;
    } catch (const Error& error) {
        if (!error.diagnostic.data) throw;
        draft.faults.push_back(error.diagnostic);
    }
    if (!draft.faults.empty()) {
        if (options.diagnostics == nullptr) throw Error(std::move(draft.faults[0]));
        for (Diagnostic& fault : draft.faults) options.diagnostics->add({}, std::move(fault));
        return RateLoad::Failed;
    }

    rates.load(std::move(draft.sheet), options.max_age);
    while (currencies.size() < draft.currencies.size()) {
        const auto added = static_cast<Currency>(currencies.size());
        currencies.declare(draft.currencies.code(added), draft.currencies.minor_places(added));
    }
    return RateLoad::Loaded;
}

}  // namespace rk
