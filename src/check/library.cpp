#include "check/library.h"

#include <algorithm>
#include <cctype>

#include "check/checker.h"
#include "runtime/library.h"

namespace rk::check {
namespace {

template <typename Visit>
void for_each_builtin(const Topic& topic, Visit visit) {
    for (const Intrinsic& intrinsic : topic.intrinsics) visit(intrinsic);
    for (const ir::Builtin& builtin : topic.builtins) visit(builtin);
}

}  // namespace

std::span<const Overload> Library::find(std::string_view name) {
    const auto [entry, is_new] = overloads_.try_emplace(std::string(name));
    std::vector<Overload>& overloads = entry->second;
    if (!is_new) return overloads;
    const auto read = [&](std::string_view text) {
        return read_signature(text, [&](std::string_view type) { return find_type(type); });
    };
    for (const Topic& topic : topics_) {
        for (const Intrinsic& row : topic.intrinsics)
            if (declares(row.signature, name))
                overloads.push_back({row.signature, row.doc, read(row.signature), &row});
        for (const ir::Builtin& row : topic.builtins)
            if (row.signature.starts_with(name) && row.name() == name)
                overloads.push_back({row.signature, row.doc, read(row.signature), nullptr, &row});
    }
    return overloads;
}

bool Library::has_function(std::string_view name) {
    const std::span<const Overload> overloads = find(name);
    return !overloads.empty() && !overloads[0].signature.is_constant;
}

bool Library::has_constant(std::string_view name) {
    const std::span<const Overload> overloads = find(name);
    return !overloads.empty() && overloads[0].signature.is_constant;
}

bool Library::changes_first(std::string_view name) {
    return std::ranges::any_of(find(name),
                               [](const Overload& overload) { return overload.signature.changes_first; });
}

void Library::offer_names(Spelling& spelling, std::string_view prefix) const {
    for (const Topic& topic : topics_) {
        for_each_builtin(topic, [&](const auto& row) {
            const std::string_view name = names_in(row.signature);
            if (name.starts_with(prefix) && name.size() > prefix.size() &&
                std::isalpha(name[prefix.size()]) != 0)
                spelling.offer(name.substr(prefix.size()));
        });
    }
}

const Type* Library::find_type(std::string_view name) const {
    const ir::TypeTable& t = types_;
    for (const Type* type :
         {t.never, t.nothing, t.none, t.boolean, t.integer, t.floating, t.decimal, t.money, t.currency,
          t.date, t.period, t.vec2, t.vec3, t.matrix, t.string, t.rate, t.parts})
        if (type->name == name) return type;
    return language_.find_type(name);
}

std::vector<Topic> runtime_topics() {
    using namespace runtime;
    return {{"Numbers", {}, number_builtins()},
            {"Money", {}, money_builtins()},
            {"Exchange rates", {}, rate_builtins()},
            {"Finance", {}, finance_builtins()},
            {"Dates", {}, date_builtins()},
            {"Calendars", {}, calendar_builtins()},
            {"Vectors and matrices", {}, matrix_builtins()},
            {"Text", {}, text_builtins()},
            {"Lists", {}, list_builtins()},
            {"Maps", {}, map_builtins()},
            {"Files", {}, file_builtins()},
            {"Plots", {}, plot_builtins()},
            {"The program", {}, program_builtins()}};
}

std::vector<LibraryEntry> library_of(const Language& language) {
    std::vector<LibraryEntry> entries;
    for (const Topic& topic : language.rules.library) {
        for_each_builtin(topic, [&](const auto& row) {
            const std::string_view name = names_in(row.signature);
            const bool is_word = name.size() > 1 && std::isalpha(name[name[0] == '.' ? 1 : 0]) != 0;
            if (is_word && name != "in")
                entries.push_back({topic.name, name, row.signature, row.doc, row.example});
        });
    }
    return entries;
}

}  // namespace rk::check
