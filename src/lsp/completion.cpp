// Completion. The checker says what fits at the cursor, so scopes and types are exactly the language's.

#include <algorithm>

#include "dialects/reckon/grammar.h"
#include "lsp/drafts.h"
#include "lsp/features.h"

namespace rk::lsp {
namespace {

using check::Mention;
using Role = Mention::Role;

/// What may follow an operand, besides a currency.
constexpr std::string_view words_after_operand[] = {"to", "on", "and", "or", "in", "not"};
constexpr std::string_view period_units[] = {"day",   "days",   "week", "weeks",
                                             "month", "months", "year", "years"};

Completion::Kind completion_kind(const Mention& mention) {
    using Kind = Completion::Kind;
    switch (mention.role) {
        case Role::Variable: return Kind::Variable;
        case Role::Function: return Kind::Function;
        case Role::Struct: return Kind::Struct;
        case Role::Field: return Kind::Field;
        case Role::Currency: return Kind::Unit;
        case Role::Builtin:
            if (mention.name.starts_with('.')) return Kind::Field;
            return mention.description[mention.name.size()] == '(' ? Kind::Function : Kind::Constant;
        default: return Kind::Type;
    }
}

/// Fields, then variables from the innermost out, then the program's other names, then the built-in ones.
bool is_likelier(const Mention* a, const Mention* b) {
    const auto rank = [](const Mention* mention) {
        if (completion_kind(*mention) == Completion::Kind::Field) return std::pair(0, 0U);
        if (mention->role == Role::Variable) return std::pair(1, ~mention->definition.begin);
        return std::pair(mention->definition ? 2 : mention->role != Role::Currency ? 3 : 4, 0U);
    };
    return rank(a) < rank(b);
}

std::vector<const Mention*> mentions_at_cursor(const Analysis& analysis) {
    std::vector<const Mention*> found;
    for (const Mention& mention : analysis.mentions())
        if (analysis.session().sources().text(mention.span) == check::cursor_name) found.push_back(&mention);
    return found;
}

std::vector<Completion> completions_of(std::vector<const Mention*> offers, bool follows_dot) {
    std::erase_if(offers, [](const Mention* offer) { return offer->name == check::cursor_name; });
    std::stable_sort(offers.begin(), offers.end(), is_likelier);
    std::vector<Completion> completions;
    std::set<std::string_view> names;
    const auto add = [&](std::string_view name, Completion::Kind kind, const Mention* offer = nullptr) {
        if (!names.insert(name).second) return;
        completions.push_back({std::string(name), kind, offer != nullptr ? offer->description : "",
                               offer != nullptr ? offer->doc : ""});
    };
    for (const Mention* offer : offers)
        add(std::string_view(offer->name).substr(offer->name.starts_with('.') ? 1 : 0),
            completion_kind(*offer), offer);
    if (offers.empty() || follows_dot) return completions;

    // Only the place of a value is offered built-ins, and only that of a unit nothing but currencies.
    if (std::ranges::find(offers, Role::Builtin, &Mention::role) != offers.end()) {
        for (const std::string_view word : syntax::keywords(dialects::reckon_grammar()))
            add(word, Completion::Kind::Keyword);
        add("currency", Completion::Kind::Keyword);
    } else if (std::ranges::all_of(offers,
                                   [](const Mention* offer) { return offer->role == Role::Currency; })) {
        for (const std::string_view word : words_after_operand) add(word, Completion::Kind::Keyword);
        for (const std::string_view word : period_units) add(word, Completion::Kind::Unit);
    }
    return completions;
}

}  // namespace

std::vector<Completion> completions_at(Workspace& workspace, const Document& document, Position position) {
    const Drafts drafts(document.text, Lines(document.text).offset_of(position));
    Document in_reckon{
        .uri = document.uri, .path = document.path, .dialect = engine::dialect_named("reckon")};
    for (int number = 0; drafts.takes_name() && number < Drafts::count; ++number) {
        in_reckon.text = drafts.draft(number);
        const Analysis analysis(workspace, in_reckon);
        if (!analysis.is_whole()) break;
        std::vector<const Mention*> offers = mentions_at_cursor(analysis);
        if (!offers.empty()) return completions_of(std::move(offers), drafts.follows_dot());
    }
    return {};
}

}  // namespace rk::lsp
