#pragma once

#include <functional>

#include "check/parameters.h"

namespace rk::check {

/// A type in a built-in's signature, which may hold variables.
struct Pattern {
    enum class Form : uint8_t { Exact, Variable, Any, List, Map, Optional, Stream, Function };

    Form form;
    std::string_view text;
    const Type* type = nullptr;  ///< if Exact
    std::vector<Pattern> parts;  ///< the element; a map's key and value
};

/// The signature of an ir::Builtin or an Intrinsic, read from its text.
struct Signature {
    std::vector<ParameterName> names;
    std::vector<Pattern> patterns;
    std::vector<std::string_view> defaults;  ///< as written
    Pattern result;
    bool takes_first = false;
    bool changes_first = false;
    bool repeats_last = false;
    bool is_constant = false;
};

/// The names that a signature declares, separated by spaces.
std::string_view names_in(std::string_view signature);
bool declares(std::string_view signature, std::string_view name);

/// A malformed signature is a fault in a table, and throws std::logic_error.
Signature read_signature(std::string_view text,
                         const std::function<const Type*(std::string_view)>& find_type);

}  // namespace rk::check
