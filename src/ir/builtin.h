#pragma once

#include <string_view>
#include <vector>

#include "ir/type.h"

namespace rk::runtime {
class Call;
}

namespace rk::ir {

struct BuiltinCall;

/// A function that the runtime provides, declared once.
///
/// The signature reads `name(parameter: type = default, ...) -> type`, with types as Reckon writes them.
/// - The name may be an operator (`+`), a field (`.year`), or start with `$` if only the checker calls it.
/// - `T`, `K` and `V` stand for any one type and `M` for one money type, fixed or not; `any` is any type.
/// - A default is an int, a decimal, a bool, a string, `none`, `[]`, `{}` or `N days`.
/// - `own` before the first parameter hands its reference over. `var` does too, and the built-in gives the
///   changed value back, to be stored where the argument came from.
/// Several built-ins may share a name; the one that needs the fewest conversions is called, the earlier on a
/// tie.
struct Builtin {
    std::string_view signature;
    std::string_view doc;      ///< one line; empty for a further overload or an internal built-in
    std::string_view example;  ///< `expression => what it prints`
    void (*code)(runtime::Call&);
    /// Raises an error, at compile time, if the built-in cannot work on these types.
    void (*validate)(const BuiltinCall&) = nullptr;

    std::string_view name() const { return signature.substr(0, signature.find('(', 1)); }
};

/// A built-in as called with particular types. Its arguments' words lie one after another; its results' words
/// are those of the `var` argument, if there is one, and then those of the result.
struct BuiltinCall {
    const Builtin* builtin;
    std::vector<const Type*> parameters;
    std::vector<uint32_t> offsets;  ///< of each argument's first word
    const Type* result;
    bool takes_first = false;    ///< `own` or `var`
    bool changes_first = false;  ///< `var`
};

}  // namespace rk::ir
