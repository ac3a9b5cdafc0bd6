// From the way a type or a currency is written to the thing itself.

#include "check/session.h"

namespace rk::check {
namespace {

const Type* resolve_name(const Session& session, NodeId node, Diagnostics& diagnostics) {
    const Language& language = session.language;
    const FileScope& scope = session.scope_of(node);
    const std::string_view name = session.tree.name(node);
    if (const auto found = scope.structs.find(session.tree[node].name); found != scope.structs.end())
        return found->second;
    if (const Type* type = language.find_type(name)) return type;
    if (const std::optional<Currency> currency = language.find_currency(session.currencies, name))
        return session.types.money_in(*currency, name);
    if (scope.is_damaged) return session.types.unknown;

    Spelling spelling(name);
    for (const TypeName& entry : language.rules.types) spelling.offer(entry.name);
    for (const auto& entry : scope.structs) spelling.offer(entry.second->name);
    const std::string advice = language.advise_on_name(Code::unknown_type, name);
    diagnostics.report(session.tree[node].span, Code::unknown_type, name)
        .suggest(advice.empty() ? spelling.hint() : advice);
    return session.types.unknown;
}

}  // namespace

const Type* resolve_type(const Session& session, NodeId node, Diagnostics& diagnostics) {
    ir::TypeTable& types = session.types;
    const NodeKind kind = session.tree[node].kind;
    if (kind == NodeKind::NamedType) return resolve_name(session, node, diagnostics);

    session.guard.poll();
    std::vector<const Type*> parts;
    bool is_faulty = kind == NodeKind::Invalid;
    for (const NodeId child : session.tree.children(node)) {
        parts.push_back(child == NodeId::None ? types.nothing : resolve_type(session, child, diagnostics));
        is_faulty |= parts.back()->is(Kind::Unknown);
    }
    if (is_faulty) return types.unknown;
    try {
        switch (kind) {
            case NodeKind::ListType: return types.list(parts[0]);
            case NodeKind::MapType: return types.map(parts[0], parts[1]);
            case NodeKind::OptionalType: return types.optional(parts[0]);
            default: return types.function({parts.begin() + 1, parts.end()}, parts[0]);
        }
    } catch (const Error& error) {
        diagnostics.add(session.tree[node].span, error.diagnostic);
        return types.unknown;
    }
}

std::optional<Currency> resolve_currency(const Session& session, NodeId node, Diagnostics& diagnostics) {
    const Language& language = session.language;
    const CurrencyTable& currencies = session.currencies;
    const std::string_view code = session.tree.name(node);
    if (const std::optional<Currency> currency = language.find_currency(currencies, code)) return currency;
    if (!session.scope_of(node).is_damaged) {
        diagnostics.report(session.tree[node].name_span, Code::unknown_currency, code)
            .suggest(language.advise_on_name(Code::unknown_currency, code));
    }
    return std::nullopt;
}

}  // namespace rk::check
