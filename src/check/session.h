#pragma once

#include <map>
#include <memory>
#include <set>
#include <unordered_map>

#include "check/checker.h"
#include "check/emitter.h"
#include "check/library.h"

namespace rk::check {

using syntax::NodeId;
using syntax::NodeKind;
using syntax::Symbol;

struct Variable {
    enum class Role : uint8_t { Mutable, Let, Parameter, LoopVariable, Captured };

    NodeId declaration;
    Role role;
    Slot slot;
    /// Its type is whatever all that is put into it needs: it began as `[]` or `none`, or typing is dynamic.
    bool is_open = false;
    uint32_t owner = 0;  ///< the specialisation that it belongs to; 0 at the top level

    // How it is used, which tells a change that was meant for the original from one to a working copy.
    enum class Origin : uint8_t { New, CopyOfVariable, CopyOfElement };
    Origin origin = Origin::New;
    Span part_changed_at;
    uint32_t reads = 0;
    uint32_t reads_of_a_part = 0;
};

/// A top-level variable.
struct Global {
    Variable variable;
    bool is_set = false;  ///< its declaration has been passed
    /// The word that tells at run time whether it is set, if a function may read it too early.
    std::optional<uint32_t> set_flag;
    /// An earlier entry's variable of the same name, which stands until this one is set.
    std::optional<size_t> replaces;
};

/// The top-level names that one file can use.
struct FileScope {
    std::unordered_map<Symbol, size_t> variables;  ///< indices of globals
    std::unordered_map<Symbol, NodeId> functions;
    std::unordered_map<Symbol, ir::Type*> structs;
    bool is_damaged = false;  ///< a declaration may have been lost to an earlier error
};

/// What running top-level statements has done.
struct TopLevel {
    std::vector<Global> globals;
    std::vector<WordKind> words;
    std::set<NodeId> files_run;
};

struct DeclaredCurrency {
    int64_t places;
    Span name;
};

/// What outlasts one check.
struct Session {
    const Language& language;
    syntax::Tree& tree;
    const Sources& sources;
    ir::TypeTable& types;
    CurrencyTable& currencies;
    Importer& importer;
    Guard& guard;
    size_t max_memory;  ///< for compiling; 0 for no bound
    std::shared_ptr<Library> library;
    std::shared_ptr<Library> runtime;

    FileScope main;
    std::map<const SourceFile*, FileScope> imported;
    std::unordered_map<NodeId, NodeId> imports;  ///< from an Import to its file's Program
    std::map<std::string, DeclaredCurrency, std::less<>> declared_currencies;
    TopLevel top_level;
    /// Where the first error in the syntax or the declarations lies. No declaration before it was lost.
    uint32_t first_fault = UINT32_MAX;

    /// The scope of the file that holds `node`.
    const FileScope& scope_of(NodeId node) const;
};

/// Enters the top-level names of a program, and of all that it imports. Returns the functions and structs.
std::vector<NodeId> declare(Session& session, NodeId program, Diagnostics& diagnostics);

/// The type that a node spells; Unknown, after a report, if there is none.
const Type* resolve_type(const Session& session, NodeId node, Diagnostics& diagnostics);

/// Reports a name that is declared twice.
void report_duplicate(const syntax::Tree& tree, NodeId again, NodeId first, Diagnostics& diagnostics);

/// Reports a currency that the language does not know.
std::optional<Currency> resolve_currency(const Session& session, NodeId node, Diagnostics& diagnostics);

}  // namespace rk::check
