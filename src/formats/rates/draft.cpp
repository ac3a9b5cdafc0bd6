#include "formats/rates/draft.h"

#include <algorithm>

#include "base/limits.h"
#include "base/utf8.h"

namespace rk::rates {
namespace {

/// Roughly what the tables spend on a new code, or on a new pair of currencies.
constexpr size_t entry_bytes = 256;
constexpr int usual_minor_places = 2;

}  // namespace

Currency Draft::currency(std::string_view code) {
    if (const std::optional<Currency> known = currencies.find(code)) return *known;
    charge.add(entry_bytes + 2 * code.size());
    return currencies.declare(code, usual_minor_places);
}

RateSheet::Column Draft::column(Currency from, Currency to, uint32_t per, size_t rows) {
    const RateSheet::Column found = sheet.column(from, to, per, rows);
    for (; columns_ <= static_cast<size_t>(found); ++columns_) charge.add(entry_bytes);
    return found;
}

void Draft::charge_batch() {
    guard.poll();
    charge.add(batch * sizeof(StoredRate));
}

void Draft::report(Diagnostic fault) {
    if (faults.size() == limits::diagnostics) throw Error(std::move(fault));
    if (fault.data) charge.add(fault.data->line_text.size());
    faults.push_back(std::move(fault));
}

void Draft::report(std::string_view text, size_t offset, Diagnostic fault) {
    const std::string_view before = text.substr(0, offset);
    const size_t line_start = before.rfind('\n') + 1;
    const std::string_view line = text.substr(line_start, text.find('\n', line_start) - line_start);
    fault.data = {
        std::string(name), static_cast<uint64_t>(std::count(before.begin(), before.end(), '\n')) + 1,
        static_cast<uint32_t>(utf8::count_characters(before.substr(line_start))) + 1, std::string(line)};
    report(std::move(fault));
}

bool is_code(std::string_view text) {
    for (size_t at = 0; at < text.size();) {
        const utf8::Character next = utf8::decode(text.substr(at));
        const bool is_letter = utf8::to_lower(next.code) != utf8::to_upper(next.code);
        const bool may_follow = next.code == '_' || (next.code >= '0' && next.code <= '9');
        if (!is_letter && (at == 0 || !may_follow)) return false;
        at += next.length;
    }
    return !text.empty();
}

std::string found_text(std::string_view text) {
    return text.empty() ? "nothing" : "`" + excerpt(text) + "`";
}

}  // namespace rk::rates
