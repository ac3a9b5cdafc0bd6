#include "values/currency.h"

#include <algorithm>
#include <array>

namespace rk {
namespace {

/// Each ISO 4217 code, in alphabetical order, with the places of its minor unit. A withdrawn code has those
/// it had in use. Where the standard gives none, as for metals and units of account, there are 2.
constexpr std::string_view iso_entries =
    "ADP0 AED2 AFA2 AFN2 ALK2 ALL2 AMD2 ANG2 AOA2 AOK2 AON2 AOR2 ARA2 ARP2 ARS2 ARY2 ATS2 AUD2 AWG2 AYM2 "
    "AZM2 AZN2 BAD2 BAM2 BBD2 BDT2 BEC0 BEF0 BEL0 BGJ2 BGK2 BGL2 BGN2 BHD3 BIF0 BMD2 BND2 BOB2 BOP2 BOV2 "
    "BRB2 BRC2 BRE2 BRL2 BRN2 BRR2 BSD2 BTN2 BUK2 BWP2 BYB0 BYN2 BYR0 BZD2 CAD2 CDF2 CHC2 CHE2 CHF2 CHW2 "
    "CLF4 CLP0 CNY2 COP2 COU2 CRC2 CSD2 CSJ2 CSK2 CUC2 CUP2 CVE2 CYP2 CZK2 DDM2 DEM2 DJF0 DKK2 DOP2 DZD2 "
    "ECS0 ECV2 EEK2 EGP2 ERN2 ESA0 ESB0 ESP0 ETB2 EUR2 FIM2 FJD2 FKP2 FRF2 GBP2 GEK2 GEL2 GHC2 GHP2 GHS2 "
    "GIP2 GMD2 GNE2 GNF0 GNS2 GQE2 GRD0 GTQ2 GWE2 GWP2 GYD2 HKD2 HNL2 HRD2 HRK2 HTG2 HUF2 IDR2 IEP2 ILP2 "
    "ILR2 ILS2 INR2 IQD3 IRR2 ISJ2 ISK0 ITL0 JMD2 JOD3 JPY0 KES2 KGS2 KHR2 KMF0 KPW2 KRW0 KWD3 KYD2 KZT2 "
    "LAJ2 LAK2 LBP2 LKR2 LRD2 LSL2 LSM2 LTL2 LTT2 LUC0 LUF0 LUL0 LVL2 LVR2 LYD3 MAD2 MDL2 MGA2 MGF0 MKD2 "
    "MLF2 MMK2 MNT2 MOP2 MRO2 MRU2 MTL2 MTP2 MUR2 MVQ2 MVR2 MWK2 MXN2 MXP2 MXV2 MYR2 MZE2 MZM2 MZN2 NAD2 "
    "NGN2 NIC2 NIO2 NLG2 NOK2 NPR2 NZD2 OMR3 PAB2 PEH2 PEI2 PEN2 PES2 PGK2 PHP2 PKR2 PLN2 PLZ2 PTE0 PYG0 "
    "QAR2 RHD2 ROK2 ROL0 RON2 RSD2 RUB2 RUR2 RWF0 SAR2 SBD2 SCR2 SDD2 SDG2 SDP2 SEK2 SGD2 SHP2 SIT2 SKK2 "
    "SLE2 SLL2 SOS2 SRD2 SRG2 SSP2 STD2 STN2 SUR2 SVC2 SYP2 SZL2 THB2 TJR0 TJS2 TMM2 TMT2 TND3 TOP2 TPE0 "
    "TRL0 TRY2 TTD2 TWD2 TZS2 UAH2 UAK2 UGS2 UGW2 UGX0 USD2 USN2 USS2 UYI0 UYN2 UYP2 UYU2 UYW4 UZS2 VEB2 "
    "VED2 VEF2 VES2 VNC2 VND0 VUV0 WST2 XAD2 XAF0 XAG2 XAU2 XBA2 XBB2 XBC2 XBD2 XCD2 XCG2 XDR2 XEU2 XFO2 "
    "XFU2 XOF0 XPD2 XPF0 XPT2 XRE2 XSU2 XTS2 XUA2 XXX2 YDD2 YER2 YUD2 YUM2 YUN2 ZAL2 ZAR2 ZMK2 ZMW2 ZRN2 "
    "ZRZ2 ZWC2 ZWD2 ZWG2 ZWL2 ZWN2 ZWR2 ";

constexpr size_t iso_entry_bytes = 5;
constexpr size_t iso_count = iso_entries.size() / iso_entry_bytes;

constexpr std::string_view iso_entry(size_t index) {
    return {iso_entries.data() + index * iso_entry_bytes, iso_entry_bytes};
}

constexpr size_t letter_count = 26;

/// Three capitals as a number. Other text gives 0, as does "AAA", which is no code.
constexpr size_t code_number(std::string_view code) {
    if (code.size() != 3) return 0;
    const auto letter = [code](size_t at) { return static_cast<size_t>(code[at] - 'A'); };
    if (std::max({letter(0), letter(1), letter(2)}) >= letter_count) return 0;
    return (letter(0) * letter_count + letter(1)) * letter_count + letter(2);
}

/// For each code's number, 1 more than its index. A CSV file looks a code up in every row.
constexpr auto iso_places = [] {
    std::array<uint16_t, letter_count * letter_count * letter_count> places{};
    for (size_t index = 0; index < iso_count; ++index)
        places[code_number(iso_entry(index).substr(0, 3))] = static_cast<uint16_t>(index + 1);
    return places;
}();

}  // namespace

uint32_t iso_place_of(std::string_view code) {
    return iso_places[code_number(code)];
}

std::optional<Currency> CurrencyTable::find(std::string_view code) const {
    if (const auto iso = find_iso_currency(code)) return iso;
    const auto found = by_code_.find(code);
    return found != by_code_.end() ? std::optional(found->second) : std::nullopt;
}

Currency CurrencyTable::declare(std::string_view code, int minor_places) {
    if (const auto known = find(code)) {
        const auto index = static_cast<size_t>(*known);
        if (index >= iso_count) declared_[index - iso_count].minor_places = minor_places;
        return *known;
    }
    const auto added = static_cast<Currency>(size());
    declared_.push_back({std::string(code), minor_places});
    by_code_.emplace(code, added);
    return added;
}

std::string_view CurrencyTable::code(Currency currency) const {
    const auto index = static_cast<size_t>(currency);
    return index < iso_count ? iso_entry(index).substr(0, 3) : declared_[index - iso_count].code;
}

int CurrencyTable::minor_places(Currency currency) const {
    const auto index = static_cast<size_t>(currency);
    return index < iso_count ? iso_entry(index)[3] - '0' : declared_[index - iso_count].minor_places;
}

size_t CurrencyTable::size() const {
    return iso_count + declared_.size();
}

}  // namespace rk
