#include "repl/help.h"

#include <algorithm>
#include <set>

#include "base/utf8.h"
#include "dialects/dialect.h"
#include "syntax/parse.h"

namespace rk::repl {
namespace {

using Library = std::vector<check::LibraryEntry>;

constexpr std::string_view introduction =
    "Type an expression to see its value and type, such as `19.99 EUR * 3` or `today() + 1 month`.\n"
    "An entry goes on while a bracket is open. One that fails changes nothing.\n"
    "\n"
    "  help NAME     a function, a field or one of your own names\n"
    "  help TOPIC    the functions of a topic\n"
    "  Tab           complete a name\n"
    "  Up, Ctrl-R    bring back an earlier line\n"
    "  Ctrl-C        stop a run, or drop the entry\n"
    "  Ctrl-D, quit  leave\n"
    "\n"
    "Topics:\n";

std::string_view without_dot(std::string_view name) {
    return name.substr(name.size() > 1 && name[0] == '.' ? 1 : 0);
}

void add_once(std::vector<std::string>& words, std::string_view word) {
    if (std::find(words.begin(), words.end(), word) == words.end()) words.emplace_back(word);
}

std::string describe_builtin(const Library& library, std::string_view name) {
    std::string text;
    for (const check::LibraryEntry& entry : library) {
        if (entry.name != name && without_dot(entry.name) != name) continue;
        text += fmt::format("{}\n", entry.signature);
        if (!entry.doc.empty()) text += fmt::format("    {}\n", entry.doc);
        if (!entry.example.empty()) text += fmt::format("    {}\n", entry.example);
    }
    return text;
}

std::string in_lower_case(std::string_view text) {
    std::string lower(text);
    for (char& c : lower)
        if (c >= 'A' && c <= 'Z') c += 'a' - 'A';
    return lower;
}

/// A topic goes by its title or by any word of it.
std::string describe_topic(const Library& library, std::string_view subject) {
    const std::string words = " " + in_lower_case(subject) + " ";
    std::string_view topic;
    std::vector<std::string> names;
    for (const check::LibraryEntry& entry : library) {
        if (topic.empty() && (" " + in_lower_case(entry.topic) + " ").find(words) != std::string::npos)
            topic = entry.topic;
        if (entry.topic == topic) add_once(names, entry.name);
    }
    return names.empty() ? "" : fmt::format("{}:\n{}", topic, wrapped(names, ", "));
}

std::string suggest_names(const Library& library, std::string_view subject) {
    std::vector<std::string> names;
    for (const check::LibraryEntry& entry : library)
        if (entry.name.find(subject) != std::string_view::npos ||
            entry.doc.find(subject) != std::string_view::npos)
            add_once(names, entry.name);
    const std::string start = fmt::format("Nothing is called `{}`.", excerpt(subject));
    return names.empty() ? start + " `help` lists the topics.\n"
                         : start + " These mention it:\n" + wrapped(names, ", ");
}

}  // namespace

std::string help(const engine::Session& session, std::string_view subject) {
    const Library library = session.library();
    if (subject.empty()) {
        std::vector<std::string> topics;
        for (const check::LibraryEntry& entry : library) add_once(topics, in_lower_case(entry.topic));
        return std::string(introduction) + wrapped(topics, ", ");
    }
    for (const check::Mention& declaration : session.declarations())
        if (declaration.name == subject) return declaration.description + "\n";
    const std::string text = describe_builtin(library, subject) + describe_topic(library, subject);
    return text.empty() ? suggest_names(library, subject) : text;
}

std::vector<std::string> completions(const engine::Session& session, std::string_view prefix) {
    std::set<std::string> names;
    const auto offer = [&](std::string_view name) {
        if (name.starts_with(prefix)) names.emplace(name);
    };
    offer("help");
    for (const std::string_view keyword : syntax::keywords(session.dialect()->grammar())) offer(keyword);
    for (const check::LibraryEntry& entry : session.library()) offer(without_dot(entry.name));
    for (const check::Mention& declaration : session.declarations()) {
        offer(declaration.name);
        if (declaration.type == nullptr || !declaration.type->is(ir::Kind::Struct)) continue;
        for (const ir::Field& field : declaration.type->fields) offer(field.name);
    }
    return {names.begin(), names.end()};
}

std::string wrapped(const std::vector<std::string>& words, std::string_view separator) {
    constexpr size_t columns = 80;
    std::string text;
    size_t column = columns;
    for (const std::string& word : words) {
        const size_t width = utf8::display_width(word) + separator.size();
        if (column + width > columns) {
            text.erase(text.find_last_not_of(' ') + 1).append(text.empty() ? "  " : "\n  ");
            column = 2;
        }
        text.append(word).append(&word == &words.back() ? "\n" : separator);
        column += width;
    }
    return text;
}

}  // namespace rk::repl
