#include "formats/rates/rate_file.h"

#include "base/encoding.h"
#include "base/utf8.h"
#include "formats/rates/draft.h"

namespace rk {
namespace {

/// The first line near the top that is neither blank nor a comment.
std::string opening_line(Reader& file) {
    file.rewind();
    char block[4096];
    std::string_view text(block, Decoder(file, "").read(block, sizeof block));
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
bool read_rates(Reader& file, std::string_view encoding, rates::Draft& draft) {
    const std::string line = opening_line(file);
    const bool is_xml = line.starts_with('<');
    const bool is_grid = line.starts_with('\\') || line.starts_with('@');
    file.rewind();
    if (!is_xml && !is_grid && rates::read_csv_rates(file, encoding, draft)) return true;

    file.rewind();
    std::string bytes = file.read_rest(draft.charge);
    draft.charge.add(2 * bytes.size());  // for the decoded text, and the XML parser's copy of it
    if (is_xml) {
        if (rates::read_xml_rates(decode_source(std::move(bytes), draft.name, encoding), draft)) return true;
    } else if (is_grid || line.empty() || draft.name.ends_with(".cfg") || may_be_grid(line, bytes)) {
        return rates::read_grid_rates(decode_source(std::move(bytes), draft.name), draft);
    }
    draft.report(excerpt(line), 0, describe(Code::rates_unknown_format));
    return true;
}

/// Nothing if the file is not valid UTF-8 and no other `encoding` was given.
std::optional<RateLoad> load_as(std::string_view encoding, Reader& file, rates::Draft draft, RateTable& rates,
                                CurrencyTable& currencies, const RateFileOptions& options) {
    try {
        if (!read_rates(file, encoding, draft)) return RateLoad::Empty;
    } catch (const Error& error) {
        const Code code = error.diagnostic.code;
        if (!error.diagnostic.data) throw;
        if (encoding.empty() && (code == Code::csv_encoding || code == Code::source_encoding))
            return std::nullopt;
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

}  // namespace

RateLoad load_rate_file(std::string_view name, Reader& file, RateTable& rates, CurrencyTable& currencies,
                        Guard& guard, const RateFileOptions& options) {
    if (!file.size()) {
        Charge charge(guard);
        return load_rate_file(name, file.read_rest(charge), rates, currencies, guard, options);
    }
    // Published tables come in code pages too. Only the currencies' names need one, and no name is read.
    for (const std::string_view encoding : {"", "ISO-8859-1"})
        if (const auto outcome =
                load_as(encoding, file, {name, currencies, guard}, rates, currencies, options))
            return *outcome;
    return RateLoad::Failed;
}

RateLoad load_rate_file(std::string_view name, std::string_view bytes, RateTable& rates,
                        CurrencyTable& currencies, Guard& guard, const RateFileOptions& options) {
    MemoryReader file(bytes);
    return load_rate_file(name, file, rates, currencies, guard, options);
}

}  // namespace rk
