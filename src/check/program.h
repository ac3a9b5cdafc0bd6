#pragma once

#include "check/functions.h"
#include "check/overloads.h"

namespace rk::check {

/// One round of checking: it writes a whole module, which stands if the round learns no new facts.
class Program {
public:
    Program(const Session& of, Facts& known, const Request& asked);

    const Session& session;
    const Language& language;
    const syntax::Tree& tree;
    const Sources& sources;
    ir::TypeTable& types;
    const CurrencyTable& currencies;
    Facts& facts;
    const Request& request;

    TopLevel top_level;
    Overloads overloads;
    Functions functions;
    ir::Module module;
    Diagnostics diagnostics;
    std::vector<Mention> mentions;
    /// The function that the run starts at, in a language that has one.
    NodeId entry_function = NodeId::None;

    /// Writes an entry that runs the program.
    void write_run(NodeId root, std::span<const NodeId> routines);
    /// Writes an entry that calls one function, and returns the type of its result.
    const Type* write_call(std::string_view name, std::span<const Type* const> arguments);

    bool has_errors() const { return session.first_fault != UINT32_MAX || diagnostics.has_errors(); }

    ir::FunctionId add_function();
    ir::SiteId add_site(ir::Site site);
    /// A copy that lasts as long as this round, and its number in the module.
    std::pair<std::string_view, int64_t> add_text(std::string_view text);
    int64_t add_builtin_call(ir::BuiltinCall call);
    /// Room for a value among the globals.
    uint32_t add_global_words(const Type* type);
    /// Counts work towards limits::operations and the bound on memory, and polls the guard.
    void spend(size_t operations);

    /// Null for a type that is left out.
    const Type* resolve_type(NodeId node);

    // In mentions.cpp. They do nothing unless the request wants mentions.
    void mention_variable(const Variable& variable, Span span);
    void mention_routine(const Routine& routine, Span span = {});
    void mention_label(const Routine& routine, size_t position, Span span);
    void mention_field(const Type* owner, const ir::Field& field, Span span);
    void mention_builtin(const Overload& overload, std::string_view name, Span span);
    void mention_currency(Currency currency, Span span);
    void mention_type(NodeId node);
    /// All of them, with what is known only at the end: the imports and the inferred results.
    std::vector<Mention> finish_mentions();

    // In offers.cpp. They mention what could stand in the place of cursor_name.
    bool is_cursor(NodeId node) const {
        return request.mentions != nullptr && tree.name(node) == cursor_name;
    }
    void offer_values(NodeId cursor);
    void offer_members(Emitter& emit, NodeId cursor, const Type* owner);
    void offer_types(NodeId cursor);
    void offer_currencies(NodeId cursor);

private:
    void find_entry_function(NodeId root);
    Value call_entry_function(Emitter& emit);
    void mention(Mention one);

    std::unordered_map<std::string, int64_t> texts_;
    size_t spent_ = 0;
    /// The mentions and the code of a check for an editor, which lives on and must stay small.
    Charge editor_memory_{session.guard};
};

/// `let total: EUR`
Mention describe_variable(const Session& session, const Variable& variable);

}  // namespace rk::check
