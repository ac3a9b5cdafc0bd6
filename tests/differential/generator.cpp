#include "differential/generator.h"

#include <algorithm>
#include <cctype>
#include <deque>
#include <stdexcept>
#include <utility>

#include "support/files.h"

namespace rk::test {
namespace {

/// What is before the first `separator`, and what is after it.
std::pair<std::string, std::string> cut(const std::string& text, std::string_view separator) {
    const size_t at = text.find(separator);
    if (at == text.npos) return {text, ""};
    return {text.substr(0, at), text.substr(at + separator.size())};
}

std::string indented(const std::string& program) {
    std::string text;
    ptrdiff_t level = 0;
    for (const std::string& line : lines_of(program)) {
        const size_t start = line.find_first_not_of(' ');
        if (start == line.npos) continue;
        text.append(4 * (level - (line[start] == '}' ? 1 : 0)), ' ').append(line, start) += '\n';
        level += std::count(line.begin(), line.end(), '{') - std::count(line.begin(), line.end(), '}');
    }
    return text;
}

class Generator {
public:
    Generator(Grammar& grammar, uint64_t seed) : grammar_(grammar), state_(seed) {
        takes_risks_ = chance(35);
        bindings_.push_back({'Z', std::to_string(seed)});
    }

    std::string program() {
        if (!expand("@program", deepest)) throw std::logic_error("no form of @program can be finished");
        return indented(text_);
    }

private:
    static constexpr int deepest = 3;
    static constexpr size_t longest_path = 4;

    /// A variable, or a part of one.
    struct Path {
        std::string variable;
        std::vector<std::string> steps;  ///< the symbols that lead to the part
        std::string type;
        bool is_mutable;
    };
    struct Field {
        std::string owner, name, type;
    };
    /// How much was known when a scope began.
    struct Scope {
        size_t paths, forms, frozen;
    };

    /// SplitMix64.
    uint64_t below(uint64_t limit) {
        uint64_t bits = state_ += 0x9e3779b97f4a7c15;
        bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
        bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
        return (bits ^ bits >> 31) % limit;
    }
    bool chance(unsigned percent) { return below(100) < percent; }
    /// From a range such as `2-5`.
    uint64_t within(const std::string& range) {
        const uint64_t least = std::stoull(range);
        return least + below(std::stoull(cut(range, "-").second) - least + 1);
    }

    Scope scope() const { return {paths_.size(), forms_.size(), frozen_}; }
    void leave(Scope outer) {
        paths_.resize(outer.paths);
        forms_.resize(outer.forms);
        frozen_ = outer.frozen;
    }

    /// Writes `symbol`, or nothing if none of its forms can be finished here.
    bool expand(const std::string& symbol, int depth) {
        if (symbol[0] != '@' && chance(depth > 0 ? 40 : 80)) {
            const auto suits = [&](const Path& path) {
                return path.type == symbol && (depth >= 0 || path.steps.empty());
            };
            if (const std::optional<Path> path = pick_path(0, suits)) return write_path(*path, depth);
        }

        std::vector<const Form*> forms = grammar_.forms_for(symbol);
        for (const Form& form : forms_)
            if (form.pattern == symbol) forms.push_back(&form);
        std::erase_if(forms, [&](const Form* form) {
            return (depth <= 0 && !form->is_leaf) || (form->is_risky && !takes_risks_);
        });
        while (!forms.empty()) {
            const auto chosen = forms.begin() + pick_by_weight(forms);
            if (attempt(**chosen, symbol, depth)) return true;
            forms.erase(chosen);
        }
        return false;
    }

    ptrdiff_t pick_by_weight(const std::vector<const Form*>& forms) {
        uint64_t total = 0;
        for (const Form* form : forms) total += form->weight;
        ptrdiff_t index = 0;
        for (uint64_t rest = below(total); rest >= forms[index]->weight; ++index)
            rest -= forms[index]->weight;
        return index;
    }

    bool attempt(const Form& form, const std::string& symbol, int depth) {
        const Scope outer = scope();
        const size_t written = text_.size();
        const size_t bound = bindings_.size();
        for (Binding& binding : match(form.pattern, symbol).value_or(std::vector<Binding>()))
            bindings_.push_back(std::move(binding));
        const bool is_finished = write(form.text, form.is_leaf ? depth : depth - 1);
        bindings_.resize(bound);
        if (!is_finished) {
            text_.resize(written);
            leave(outer);
        }
        return is_finished;
    }

    bool write(std::string_view text, int depth) {
        std::vector<Scope> open;
        for (size_t at = 0; at < text.size(); ++at) {
            const size_t start = at;
            const bool is_hole = text[at] == '`';
            if (is_hole) at = text.find('`', at + 1);
            if (text[at] == '$') ++at;
            const std::string_view piece =
                is_hole ? text.substr(start + 1, at - start - 1) : text.substr(start, at - start + 1);
            if (piece == "{") {
                open.push_back(scope());
            } else if (piece == "}") {
                leave(open.back());
                open.pop_back();
            } else if (is_hole && !fill(substituted(piece), depth)) {
                return false;
            }
            if (!is_hole) text_ += substituted(piece);
        }
        return true;
    }

    std::string substituted(std::string_view text) const {
        std::string result;
        for (size_t at = 0; at < text.size(); ++at) {
            if (text[at] != '$') {
                result += text[at];
                continue;
            }
            const char letter = text[++at];
            const auto found = std::find_if(bindings_.rbegin(), bindings_.rend(),
                                            [&](const Binding& binding) { return binding.letter == letter; });
            if (found != bindings_.rend()) result += found->text;
        }
        return result;
    }

    bool fill(const std::string& hole, int depth) {
        if (hole[0] == '!') {
            const auto [verb, operands] = cut(hole.substr(1), " ");
            return obey(verb, operands, depth);
        }
        if (std::isdigit(hole[0]) != 0) return repeat(hole, depth);
        if (hole[1] == ':') {
            bindings_.push_back({hole[0], hole.substr(2)});
            return true;
        }
        if (hole[1] != '=') return expand(hole, depth);
        const size_t start = text_.size();
        if (!fill(hole.substr(2), depth)) return false;
        bind_written(hole[0], start);
        return true;
    }

    /// Takes back what was written from `start` on, and binds it.
    void bind_written(char letter, size_t start) {
        bindings_.push_back({letter, text_.substr(start)});
        text_.resize(start);
    }

    bool repeat(const std::string& hole, int depth) {
        const auto [range, symbol] = cut(hole, " ");
        if (symbol.empty()) {
            text_ += std::to_string(within(range));
            return true;
        }
        for (uint64_t left = within(range); left > 0; --left) {
            if (!expand(symbol, depth)) return false;
            if (left > 1) text_ += range.ends_with(',') ? ", " : "\n";
        }
        return true;
    }

    bool obey(const std::string& verb, const std::string& operands, int depth) {
        const auto [first, rest] = cut(operands, " ");
        if (verb == "need") return !operands.empty();
        if (verb == "unless") return rest.find(first) == rest.npos;
        if (verb == "place" || verb == "variable") return bind_path(verb == "place", operands, depth);
        if (verb == "name")
            text_ += operands + std::to_string(++name_count_);
        else if (verb == "let" || verb == "var")
            declare({first, {}, rest, verb == "var"});
        else if (verb == "freeze")
            frozen_ = paths_.size();
        else if (verb == "field")
            fields_.push_back({first, cut(rest, " ").first, cut(rest, " ").second});
        else if (verb == "signature")
            arguments_.clear();
        else if (verb == "takes")
            arguments_.push_back(operands);
        else if (verb == "form")
            add_form(cut(operands, " => ").first, cut(operands, " => ").second);
        else if (verb == "each")
            return write_for_each_variable(operands, depth);
        else
            throw std::logic_error("there is no verb " + verb);
        return true;
    }

    void declare(const Path& path) {
        paths_.push_back(path);
        if (path.steps.size() == longest_path) return;
        const auto declare_part = [&](std::string step, std::string type) {
            Path part = path;
            part.steps.push_back(std::move(step));
            part.type = std::move(type);
            declare(part);
        };
        if (const auto list = match("[$T]", path.type)) declare_part("@element", list->back().text);
        if (const auto map = match("{$K: $T}", path.type))
            declare_part("@entry " + map->front().text, map->back().text);
        if (path.type == "matrix") declare_part("@cell", "float");
        for (const Field& field : fields_)
            if (field.owner == path.type) declare_part("@member " + field.name, field.type);
    }

    void add_form(const std::string& symbol, const std::string& line) {
        std::string holes;
        for (const std::string& argument : arguments_)
            holes += (holes.empty() ? "`" : ", `") + argument + "`";
        std::string text;
        for (const char each : line)
            text += each == '%'   ? holes
                    : each == '#' ? std::to_string(arguments_.size())
                                  : std::string(1, each);
        forms_.push_back(Form::parse(symbol, text));
    }

    /// Favours the paths that were declared last.
    template <typename Test>
    std::optional<Path> pick_path(size_t first, Test suits) {
        std::vector<const Path*> found;
        for (size_t i = first; i < paths_.size(); ++i)
            if (suits(paths_[i])) found.push_back(&paths_[i]);
        if (found.empty()) return std::nullopt;
        const size_t one = below(found.size());
        return *found[std::max<size_t>(one, below(found.size()))];
    }

    bool write_path(const Path& path, int depth) {
        const size_t start = text_.size();
        text_ += path.variable;
        return std::all_of(path.steps.begin(), path.steps.end(), [&](const std::string& step) {
            bindings_.push_back({'P', text_.substr(start)});
            const bool is_finished = expand(step, depth - 1);
            bindings_.pop_back();
            return is_finished;
        });
    }

    bool bind_path(bool is_place, const std::string& pattern, int depth) {
        const std::optional<Path> path = pick_path(is_place ? frozen_ : 0, [&](const Path& each) {
            return (is_place ? each.is_mutable : each.steps.empty()) && each.type.starts_with(pattern);
        });
        const size_t start = text_.size();
        if (!path || !write_path(*path, depth)) return false;
        bind_written('P', start);
        bindings_.push_back({'V', path->variable});
        bindings_.push_back({'T', path->type});
        return true;
    }

    bool write_for_each_variable(const std::string& symbol, int depth) {
        for (const Path& path : std::vector(paths_)) {
            if (!path.steps.empty()) continue;
            if (!expand(symbol + ' ' + path.variable, depth)) return false;
            text_ += '\n';
        }
        return true;
    }

    Grammar& grammar_;
    uint64_t state_;
    bool takes_risks_;
    std::string text_;
    std::vector<Binding> bindings_;
    std::vector<Path> paths_;
    size_t frozen_ = 0;       ///< the paths before this one cannot be changed
    std::deque<Form> forms_;  ///< those that the program's own definitions have added
    std::vector<Field> fields_;
    std::vector<std::string> arguments_;  ///< the symbols that the latest signature takes
    unsigned name_count_ = 0;
};

}  // namespace

std::string generate(Grammar& grammar, uint64_t seed) {
    return Generator(grammar, seed).program();
}

}  // namespace rk::test
