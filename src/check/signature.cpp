#include "check/signature.h"

#include <cctype>
#include <stdexcept>

namespace rk::check {
namespace {

class SignatureReader {
public:
    SignatureReader(std::string_view text, const std::function<const Type*(std::string_view)>& find_type)
        : whole_(text), rest_(text.substr(names_in(text).size())), find_type_(find_type) {}

    // signature = names ["(" ["own" | "var"] [parameter {"," parameter}] ["..."] ")"] ["->" pattern]
    Signature signature() {
        Signature result;
        result.is_constant = !accept("(");
        result.changes_first = accept("var ");
        result.takes_first = result.changes_first || accept("own ");
        while (!result.is_constant && !accept(")")) {
            parameter(result);
            result.repeats_last = accept("...");
            accept(",");
        }
        result.result = accept("->") ? pattern() : named("nothing");
        require(rest_.empty());
        return result;
    }

private:
    // parameter = word ":" pattern ["=" default]
    void parameter(Signature& signature) {
        const std::string_view name = word();
        require(accept(":"));
        signature.patterns.push_back(pattern());
        std::string_view fallback;
        if (accept("= "))
            fallback = take(rest_[0] == '"' ? rest_.find('"', 1) + 1 : rest_.find_first_of(",)"));
        signature.names.push_back({name, !fallback.empty()});
        signature.defaults.push_back(fallback);
    }

    // pattern = plain ["?"]
    Pattern pattern() {
        accept("");
        const char* start = rest_.data();
        Pattern result = plain();
        if (rest_.starts_with('?') && accept("?"))
            result = {.form = Pattern::Form::Optional, .parts = {result}};
        result.text = {start, static_cast<size_t>(rest_.data() - start)};
        return result;
    }

    // plain = "[" pattern "]" | "{" pattern ":" pattern "}" | "stream<" pattern ">"
    //       | "fn(" pattern ")" "->" pattern | word
    Pattern plain() {
        using enum Pattern::Form;
        if (accept("[")) return {.form = List, .parts = {pattern_before("]")}};
        if (accept("{")) return {.form = Map, .parts = {pattern_before(":"), pattern_before("}")}};
        if (accept("stream<")) return {.form = Stream, .parts = {pattern_before(">")}};
        if (accept("fn(")) return {.form = Function, .parts = {pattern_before(") ->"), pattern()}};
        return named(word());
    }

    Pattern pattern_before(std::string_view closer) {
        Pattern result = pattern();
        require(accept(closer));
        return result;
    }

    Pattern named(std::string_view name) const {
        if (name == "any") return {Pattern::Form::Any, name};
        if (name.size() == 1) return {Pattern::Form::Variable, name};
        const Type* type = find_type_(name);
        require(type != nullptr);
        return {Pattern::Form::Exact, name, type};
    }

    std::string_view word() {
        accept("");
        size_t length = 0;
        while (length < rest_.size() && (std::isalnum(rest_[length]) != 0 || rest_[length] == '_')) ++length;
        require(length > 0);
        return take(length);
    }

    bool accept(std::string_view text) {
        const size_t start = std::min(rest_.find_first_not_of(' '), rest_.size());
        if (!rest_.substr(start).starts_with(text)) return false;
        take(start + text.size());
        return true;
    }

    std::string_view take(size_t length) {
        const std::string_view taken = rest_.substr(0, length);
        rest_.remove_prefix(taken.size());
        return taken;
    }

    void require(bool condition) const {
        if (!condition) throw std::logic_error("malformed signature: " + std::string(whole_));
    }

    std::string_view whole_;
    std::string_view rest_;
    const std::function<const Type*(std::string_view)>& find_type_;
};

}  // namespace

std::string_view names_in(std::string_view signature) {
    const size_t open = signature.find('(', 1);
    return signature.substr(0, open != std::string_view::npos ? open : signature.find(" ->"));
}

bool declares(std::string_view signature, std::string_view name) {
    for (std::string_view names = names_in(signature);;) {
        const size_t space = names.find(' ');
        if (names.substr(0, space) == name) return true;
        if (space == std::string_view::npos) return false;
        names.remove_prefix(space + 1);
    }
}

Signature read_signature(std::string_view text,
                         const std::function<const Type*(std::string_view)>& find_type) {
    return SignatureReader(text, find_type).signature();
}

}  // namespace rk::check
