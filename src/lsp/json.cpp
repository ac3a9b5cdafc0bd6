#include "lsp/json.h"

#include <charconv>

#include "base/utf8.h"

namespace rk::lsp {
namespace {

constexpr size_t escape_length = 6;

/// The code of the `\uXXXX` at `at`, without the ten bits that a surrogate carries.
unsigned escape_block(std::string_view text, size_t at) {
    unsigned code = 0;
    if (at + escape_length <= text.size() && text.substr(at, 2) == "\\u")
        std::from_chars(text.data() + at + 2, text.data() + at + escape_length, code, 16);
    return code & ~0x3FFU;
}

std::string fenced(std::string_view code) {
    return fmt::format("```reckon\n{}\n```", code);
}

/// Markdown that shows the text as it is, but for `code`. A comment thus brings in no link, image or HTML.
std::string escaped_for_markdown(std::string_view text) {
    constexpr std::string_view special = "\\`*_[]<>#&~|";
    std::string markdown;
    for (size_t at = 0; at < text.size(); ++at) {
        const size_t close = text[at] == '`' ? text.find_first_of("`\n", at + 1) : text.npos;
        if (close != text.npos && close > at + 1 && text[close] == '`' &&
            !text.substr(close).starts_with("``")) {
            markdown += text.substr(at, close + 1 - at);
            at = close;
            continue;
        }
        if (special.find(text[at]) != special.npos) markdown += '\\';
        markdown += text[at];
    }
    return markdown;
}

}  // namespace

Json parse_message(std::string_view message) {
    constexpr unsigned high = 0xD800;
    constexpr unsigned low = 0xDC00;
    std::string text = utf8::repaired(message);
    for (size_t at = text.find('\\'); at != std::string::npos; at = text.find('\\', at + 2)) {
        const unsigned block = escape_block(text, at);
        if (block == high && escape_block(text, at + escape_length) == low)
            at += escape_length;
        else if (block == high || block == low)
            text.replace(at + 2, 4, "FFFD");
    }
    return Json::parse(text, nullptr, false);
}

Position read_position(const Json& value) {
    const auto count = [&](const char* key) {
        return static_cast<uint32_t>(std::clamp(value.at(key).get<double>(), 0.0, double{UINT32_MAX}));
    };
    return {count("line"), count("character")};
}

Range read_range(const Json& value) {
    return {read_position(value.at("start")), read_position(value.at("end"))};
}

void to_json(Json& json, const Position& position) {
    json = {{"line", position.line}, {"character", position.character}};
}

void to_json(Json& json, const Range& range) {
    json = {{"start", range.start}, {"end", range.end}};
}

void to_json(Json& json, const Place& place) {
    json = {{"uri", place.uri}, {"range", place.range}};
}

void to_json(Json& json, const Remark& remark) {
    json = {{"location", remark.place}, {"message", remark.text}};
}

void to_json(Json& json, const Problem& problem) {
    json = {{"range", problem.range},
            {"severity", problem.severity == Severity::Error ? 1 : 2},
            {"source", "reckon"},
            {"code", problem.code},
            {"message", problem.message}};
    if (!problem.remarks.empty()) json["relatedInformation"] = problem.remarks;
}

void to_json(Json& json, const Symbol& symbol) {
    json = {{"name", symbol.name},
            {"kind", static_cast<int>(symbol.kind)},
            {"range", symbol.range},
            {"selectionRange", symbol.name_range},
            {"children", symbol.fields}};
}

void to_json(Json& json, const Edit& edit) {
    json = {{"range", edit.range}, {"newText", edit.text}};
}

Json hover_json(const Hover& hover, bool in_markdown) {
    std::string text = in_markdown ? fenced(hover.code) : hover.code;
    if (!hover.prose.empty())
        text += "\n\n" + (in_markdown ? escaped_for_markdown(hover.prose) : hover.prose);
    if (!hover.example.empty()) text += "\n\n" + (in_markdown ? fenced(hover.example) : hover.example);
    return {{"range", hover.range},
            {"contents", {{"kind", in_markdown ? "markdown" : "plaintext"}, {"value", text}}}};
}

Json completions_json(const std::vector<Completion>& completions) {
    Json items = Json::array();
    for (const Completion& completion : completions) {
        Json item = {{"label", completion.name},
                     {"kind", static_cast<int>(completion.kind)},
                     {"sortText", fmt::format("{:07}", items.size())}};
        if (!completion.detail.empty()) item["detail"] = completion.detail;
        if (!completion.doc.empty()) item["documentation"] = completion.doc;
        items.push_back(std::move(item));
    }
    return items;
}

Json flat_symbols_json(const std::vector<Symbol>& symbols, const std::string& uri) {
    Json items = Json::array();
    const auto add = [&](const Symbol& symbol, const std::string& container) {
        items.push_back({{"name", symbol.name},
                         {"kind", static_cast<int>(symbol.kind)},
                         {"location", Place{uri, symbol.range}},
                         {"containerName", container}});
    };
    for (const Symbol& symbol : symbols) {
        add(symbol, "");
        for (const Symbol& field : symbol.fields) add(field, symbol.name);
    }
    return items;
}

}  // namespace rk::lsp
