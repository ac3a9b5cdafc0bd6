#include <cstring>

#include "base/utf8.h"
#include "runtime/call.h"
#include "runtime/format.h"
#include "runtime/library.h"
#include "runtime/show.h"

namespace rk::runtime {
namespace {

constexpr size_t not_found = std::string_view::npos;

/// Unlike string_view::find, this takes linear time on any input.
size_t find_text(std::string_view text, std::string_view part) {
    const void* found = memmem(text.data(), text.size(), part.data(), part.size());
    return found == nullptr ? not_found : static_cast<size_t>(static_cast<const char*>(found) - text.data());
}

/// Calls `visit` with each piece of `text` that the separators leave, and with whether it is the last.
template <typename Visit>
void for_each_piece(const Guard& guard, std::string_view text, std::string_view separator, Visit visit) {
    for (size_t at = 0; (at = find_text(text, separator)) != not_found;
         text.remove_prefix(at + separator.size())) {
        guard.poll();
        visit(text.substr(0, at), false);
    }
    visit(text, true);
}

/// The result of a call that gives a `[string]`.
class StringList {
public:
    explicit StringList(Call& call) : heap_(call.heap()), list_(heap_.make_empty(call.site.result, 0)) {}

    void add(std::string_view text) {
        list_ = heap_.reserve(list_, 1);
        list_->words()[list_->length] = as_word(heap_.make_string(text));
        ++list_->length;
    }
    Object* list() const { return list_; }

private:
    Heap& heap_;
    Object* list_;
};

Object* append_shown(Context& context, Object* text, View value) {
    switch (value.type->kind) {
        case ir::Kind::String: return context.heap.append(text, value.text());
        case ir::Kind::Int: return context.heap.append(text, IntText(value.integer()).view());
        default: return context.heap.append(text, show(context, value));
    }
}

void convert_to_string(Call& call) {
    const View value = call[0];
    switch (value.type->kind) {
        case ir::Kind::String: return call.give.copy(value);
        case ir::Kind::Int: return call.give_text(IntText(value.integer()).view());
        default: return call.give_text(show(call.context, value));
    }
}

void split_at_separator(Call& call) {
    if (call[1].text().empty()) raise(Code::empty_search_text, "split");
    StringList pieces(call);
    for_each_piece(call.context.guard, call[0].text(), call[1].text(),
                   [&](std::string_view piece, bool /*is_last*/) { pieces.add(piece); });
    call.give.object(pieces.list());
}

void split_into_words(Call& call) {
    const std::string_view text = call[0].text();
    StringList words(call);
    size_t start = 0;
    for (size_t at = 0; at < text.size();) {
        call.context.guard.poll();
        const utf8::Character next = utf8::decode(text.substr(at));
        if (utf8::is_space(next.code)) {
            if (start < at) words.add(text.substr(start, at - start));
            start = at + next.length;
        }
        at += next.length;
    }
    if (start < text.size()) words.add(text.substr(start));
    call.give.object(words.list());
}

void split_into_characters(Call& call) {
    StringList characters(call);
    for (std::string_view rest = call[0].text(); !rest.empty();) {
        call.context.guard.poll();
        const size_t length = utf8::decode(rest).length;
        characters.add(rest.substr(0, length));
        rest.remove_prefix(length);
    }
    call.give.object(characters.list());
}

void join_strings(Call& call) {
    const View parts = call[0];
    Object* joined = call.heap().make_string("");
    for (int64_t i = 0; i < parts.length(); ++i) {
        call.context.guard.poll();
        if (i != 0) joined = call.heap().append(joined, call[1].text());
        joined = call.heap().append(joined, parts.element(i).text());
    }
    call.give.object(joined);
}

void replace_text(Call& call) {
    if (call[1].text().empty()) raise(Code::empty_search_text, "replace");
    Heap& heap = call.heap();
    Object* result = heap.make_empty(call.site.result, call[0].length());
    for_each_piece(call.context.guard, call[0].text(), call[1].text(),
                   [&](std::string_view piece, bool is_last) {
                       result = heap.append(result, piece);
                       if (!is_last) result = heap.append(result, call[2].text());
                   });
    call.give.object(result);
}

/// Gives the text that `convert(text, code, previous, rest)` builds, character by character.
template <typename Convert>
void convert_characters(Call& call, Convert convert) {
    const Charge charge(call.context.guard, call[0].text().size());
    std::string text;
    text.reserve(call[0].text().size());
    char32_t previous = 0;
    for (std::string_view rest = call[0].text(); !rest.empty();) {
        call.context.guard.poll();
        const utf8::Character next = utf8::decode(rest);
        rest.remove_prefix(next.length);
        convert(text, next.code, previous, rest);
        previous = next.code;
    }
    call.give_text(text);
}

void add_upper_case(std::string& text, char32_t code, char32_t /*previous*/, std::string_view /*rest*/) {
    if (code == U'ß')
        text += "SS";
    else
        utf8::append(text, utf8::to_upper(code));
}

void add_lower_case(std::string& text, char32_t code, char32_t previous, std::string_view rest) {
    const auto has_case = [](char32_t other) { return utf8::to_lower(other) != utf8::to_upper(other); };
    const bool is_final_sigma =
        code == U'Σ' && has_case(previous) && (rest.empty() || !has_case(utf8::decode(rest).code));
    utf8::append(text, is_final_sigma ? U'ς' : utf8::to_lower(code));
}

/// The offset that lies `count` characters after `offset`, if the text has that many.
size_t skip_characters(std::string_view text, size_t offset, int64_t count) {
    for (; count > 0 && offset < text.size(); --count) offset += utf8::decode(text.substr(offset)).length;
    return count == 0 ? offset : not_found;
}

void slice_text(Call& call) {
    const std::string_view text = call[0].text();
    const int64_t from = call[1].integer(), to = call[2].integer();
    const size_t begin = skip_characters(text, 0, from);
    const size_t end = begin == not_found || to < from ? not_found : skip_characters(text, begin, to - from);
    if (end == not_found) raise(Code::slice_out_of_range, from, to, "string", utf8::count_characters(text));
    call.give_text(text.substr(begin, end - begin));
}

void repeat_text(Call& call) {
    const int64_t count = call[1].integer();
    if (count < 0) raise(Code::negative_count, "repeat", count);
    int64_t bytes = 0;
    if (__builtin_mul_overflow(call[0].length(), count, &bytes)) bytes = INT64_MAX;  // which the heap refuses
    Object* result = call.heap().make_empty(call.site.result, bytes);
    while (result->length < bytes) {
        call.context.guard.poll();
        const std::string_view so_far = result->length == 0 ? call[0].text() : result->text();
        result = call.heap().append(result, so_far.substr(0, static_cast<size_t>(bytes - result->length)));
    }
    call.give.object(result);
}

void append_value(Call& call) {
    call.give.object(append_shown(call.context, call[0].object(), call[1]));
}

constexpr ir::Builtin text_table[] = {
    {"string(value: any) -> string", "The text that `print` shows for a value.",
     R"(string(12.5) + "!" => 12.5!)", convert_to_string},
    {"len(text: string) -> int", "The number of characters in a string.", R"(len("żółw") => 4)",
     [](Call& call) { call.give.integer(static_cast<int64_t>(utf8::count_characters(call[0].text()))); }},
    {"split(text: string, separator: string) -> [string]",
     "The pieces between the separators, empty ones too.", R"(split("a,b,,c", ",") => ["a", "b", "", "c"])",
     split_at_separator},
    {"split(text: string) -> [string]", "The words that white space separates.",
     R"(split("  net  gross ") => ["net", "gross"])", split_into_words},
    {R"(join(parts: [string], separator: string = "") -> string)",
     "The parts in one string, with the separator between them.", R"(join(["a", "b"], ", ") => a, b)",
     join_strings},
    {"chars(text: string) -> [string]", "The characters, each as a string.", R"(chars("zł") => ["z", "ł"])",
     split_into_characters},
    {"trim(text: string) -> string", "The text without white space at either end.",
     R"(trim("  paid ") => paid)", [](Call& call) { call.give_text(utf8::trim(call[0].text())); }},
    {"upper(text: string) -> string", "The text in upper case.", R"(upper("złoty") => ZŁOTY)",
     [](Call& call) { convert_characters(call, add_upper_case); }},
    {"lower(text: string) -> string", "The text in lower case.", R"(lower("GEBÜHR") => gebühr)",
     [](Call& call) { convert_characters(call, add_lower_case); }},
    {"replace(text: string, old: string, new: string) -> string",
     "The text with `new` in place of every `old`.", R"(replace("1 200 000", " ", "") => 1200000)",
     replace_text},
    {"starts_with(text: string, prefix: string) -> bool", "Whether the text begins with the prefix.",
     R"(starts_with("INV-17", "INV") => true)",
     [](Call& call) { call.give.boolean(call[0].text().starts_with(call[1].text())); }},
    {"ends_with(text: string, suffix: string) -> bool", "Whether the text ends with the suffix.",
     R"(ends_with("march.csv", ".csv") => true)",
     [](Call& call) { call.give.boolean(call[0].text().ends_with(call[1].text())); }},
    {"in(part: string, text: string) -> bool", "Whether the text contains the part.",
     R"("fee" in "card fee" => true)",
     [](Call& call) { call.give.boolean(find_text(call[1].text(), call[0].text()) != not_found); }},
    {"slice(text: string, from: int, to: int) -> string",
     "The characters from index `from` up to, but without, index `to`.", R"(slice("INV-17", 4, 6) => 17)",
     slice_text},
    {"repeat(text: string, count: int) -> string", "The text, `count` times over.",
     R"(repeat("=-", 3) => =-=-=-)", repeat_text},
    {"+(own left: string, right: string) -> string", "One string after the other.",
     R"("net" + "work" => network)", append_value},
    {"$append(own text: string, value: any) -> string", "", "", append_value},
    {"$append_formatted(own text: string, value: any, format: string) -> string", "", "",
     [](Call& call) {
         const FormatSpec format = parse_format(call[2].text(), call[1].type);
         call.give.object(append_formatted(call.context, call[0].object(), call[1], format));
     }},
};

}  // namespace

Builtins text_builtins() {
    return text_table;
}

}  // namespace rk::runtime
