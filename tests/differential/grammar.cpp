#include "differential/grammar.h"

#include "support/files.h"

namespace rk::test {

Form Form::parse(std::string_view pattern, std::string_view line) {
    const size_t space = line.find(' ');
    const std::string head(line.substr(0, space));
    return {std::string(pattern), static_cast<unsigned>(std::stoul(head)), head.find('.') != head.npos,
            head.find('!') != head.npos, space == line.npos ? "" : std::string(line.substr(space + 1))};
}

std::optional<std::vector<Binding>> match(std::string_view pattern, std::string_view symbol) {
    if (symbol.starts_with('@') != pattern.starts_with('@')) return std::nullopt;
    std::vector<Binding> bindings;
    for (size_t at = pattern.find('$'); at != pattern.npos; at = pattern.find('$')) {
        if (!symbol.starts_with(pattern.substr(0, at))) return std::nullopt;
        const char letter = pattern[at + 1];
        symbol.remove_prefix(at);
        pattern.remove_prefix(at + 2);
        // The last letter takes as much as it can, and any other as little.
        const size_t next = pattern.find('$');
        const size_t length =
            next == pattern.npos ? symbol.rfind(pattern) : symbol.find(pattern.substr(0, next));
        if (length == symbol.npos) return std::nullopt;
        bindings.push_back({letter, std::string(symbol.substr(0, length))});
        symbol.remove_prefix(length);
    }
    return pattern == symbol ? std::optional(std::move(bindings)) : std::nullopt;
}

Grammar::Grammar(const std::string& name) {
    constexpr size_t form_indent = 2;
    std::string pattern;
    for (const std::string& line :
         lines_of(read_file(RECKON_ROOT "/tests/differential/" + name + ".forms"))) {
        const size_t indent = line.find_first_not_of(' ');
        if (indent == line.npos || line[indent] == '#') continue;
        if (indent == 0)
            pattern = line;
        else if (indent == form_indent)
            forms_.push_back(Form::parse(pattern, line.substr(indent)));
        else
            forms_.back().text += '\n' + line.substr(indent);
    }
}

const std::vector<const Form*>& Grammar::forms_for(const std::string& symbol) {
    const auto [entry, is_new] = by_symbol_.try_emplace(symbol);
    if (is_new) {
        for (const Form& form : forms_)
            if (match(form.pattern, symbol)) entry->second.push_back(&form);
    }
    return entry->second;
}

}  // namespace rk::test
