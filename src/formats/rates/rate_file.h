#pragma once

#include <string_view>

#include "base/diagnostic.h"
#include "base/guard.h"
#include "base/host.h"
#include "values/rate_table.h"

namespace rk {

struct RateFileOptions {
    /// How long a rate stays valid.
    Period max_age = RateTable::default_max_age;
    /// Takes every independent error in the file. Without it, the first one is raised.
    Diagnostics* diagnostics = nullptr;
};

enum class RateLoad : uint8_t {
    Loaded,
    Empty,   ///< nothing but white space and comments
    Failed,  ///< the errors are in RateFileOptions::diagnostics
};

/// Adds the rates in `file`, whose format and encoding are recognised from the content, and declares the
/// codes that are new. Errors have a DataPlace in the file `name`. A failed load changes nothing.
RateLoad load_rate_file(std::string_view name, Reader& file, RateTable& rates, CurrencyTable& currencies,
                        Guard& guard, const RateFileOptions& options = {});
RateLoad load_rate_file(std::string_view name, std::string_view bytes, RateTable& rates,
                        CurrencyTable& currencies, Guard& guard, const RateFileOptions& options = {});

}  // namespace rk
