#pragma once

#include <memory>
#include <optional>
#include <span>

#include "base/diagnostic.h"
#include "base/guard.h"
#include "ir/module.h"
#include "syntax/tree.h"

namespace rk::check {

class Language;
struct Session;

/// How the checker reaches an imported file.
class Importer {
public:
    virtual ~Importer() = default;
    /// The Program of `path`, which is relative to the file that holds `from`. A file gives the same node
    /// however it is named, the main file too. Raises an error if it cannot be read.
    virtual syntax::NodeId import(std::string_view path, Span from) = 0;
};

/// A name in the source, as an editor wants to know it.
struct Mention {
    enum class Role : uint8_t { Variable, Function, Struct, Field, Builtin, Currency, Type, Import };

    Role role;
    std::string name;
    std::string description;  ///< `let total: EUR`, or a function's signature
    std::string_view doc;
    const ir::Type* type = nullptr;
    Span span;
    Span definition;  ///< nowhere for a built-in; equal to `span` for a declaration
};

/// An editor writes this name at its cursor, and all that could stand there is mentioned in its place. It is
/// spelled like a currency so that it can also follow an amount.
constexpr std::string_view cursor_name = "ATCURSOR0";

struct Request {
    enum class Echo : uint8_t { Nothing, Value, ValueAndType };

    /// What to print of the last expression, or of the entry function's result.
    Echo echo = Echo::Nothing;
    /// Replaces the language's usual entry function.
    std::string entry;
    /// More modules will follow that share this one's variables, and may declare its names anew.
    bool is_incremental = false;
    /// If set, it receives every name that was resolved, whether or not the program has errors.
    std::vector<Mention>* mentions = nullptr;
};

/// Resolves names and types, and writes the IR. It remembers the top-level names of what it has accepted; a
/// copy made beforehand undoes that. It recurses deeply, and polls the guard.
class Checker {
public:
    /// A program that would take more than `max_memory` bytes to compile is refused; 0 sets no such bound.
    Checker(const Language& language, syntax::Tree& tree, const Sources& sources, ir::TypeTable& types,
            CurrencyTable& currencies, Importer& importer, Guard& guard, size_t max_memory = 0);
    Checker(const Checker& other);
    Checker& operator=(const Checker& other);
    ~Checker();

    /// The module's entry takes nothing and returns the exit status. There is no module if `diagnostics` ends
    /// up with errors, the parser's included.
    std::optional<ir::Module> check(syntax::NodeId program, const Request& request, Diagnostics& diagnostics);

    struct Invocation {
        ir::Module module;  ///< its entry takes the arguments' words and returns the result's
        const ir::Type* result;
    };
    /// A call of one of the program's functions, for a host.
    std::optional<Invocation> check_call(std::string_view function,
                                         std::span<const ir::Type* const> arguments,
                                         Diagnostics& diagnostics);

    /// The top-level variables, functions and structs.
    std::vector<Mention> declarations() const;

private:
    std::unique_ptr<Session> session_;
};

/// A built-in as the reference, `help` and completion show it.
struct LibraryEntry {
    std::string_view topic;
    std::string_view name;
    std::string_view signature;
    std::string_view doc;
    std::string_view example;
};

/// Every overload that a script can name, topic by topic. A field's name starts with a dot.
std::vector<LibraryEntry> library_of(const Language& language);

}  // namespace rk::check
