#include "runtime/format.h"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "base/limits.h"
#include "base/utf8.h"
#include "runtime/show.h"

namespace rk::runtime {
namespace {

using ir::Kind;

/// What `f`, `e` and `%` give an int or a float when the format does not say. Decimals keep their own places.
constexpr int usual_places = 6;
constexpr size_t group_digits = 3;

bool is_number(const Type* type) {
    return type->is(Kind::Int) || type->is(Kind::Float) || type->is(Kind::Decimal) || type->is(Kind::Money);
}

class FormatParser {
public:
    FormatParser(std::string_view spec, const Type* type) : spec_(spec), rest_(spec), type_(type) {}

    FormatSpec parse() {
        FormatSpec format;
        const size_t fill_bytes = rest_.empty() ? 0 : utf8::decode(rest_).length;
        const bool has_fill = fill_bytes < rest_.size() && is_among(rest_[fill_bytes], alignments);
        if (has_fill) {
            format.fill = rest_.substr(0, fill_bytes);
            rest_.remove_prefix(fill_bytes);
        }
        format.alignment = take(alignments);
        format.sign = take("+- ");
        if (take("0") != 0) {
            if (!has_fill) format.fill = "0";
            if (format.alignment == 0) format.alignment = '=';
        }
        format.width = take_number("characters").value_or(0);
        format.grouping = take(",_");
        if (take(".") != 0) {
            format.places = take_number("places");
            if (!format.places) malformed("the number of places must follow the `.`");
        }
        format.style = take("dfe%s");
        if (!rest_.empty())
            malformed(fmt::format("`{}` is not expected there",
                                  excerpt(rest_.substr(0, utf8::decode(rest_).length))));
        check_suits(format);
        return format;
    }

private:
    static constexpr std::string_view alignments = "<>^=";

    static bool is_among(char c, std::string_view choices) {
        return std::any_of(choices.begin(), choices.end(), [&](char choice) { return c == choice; });
    }

    char take(std::string_view choices) {
        if (rest_.empty() || !is_among(rest_[0], choices)) return 0;
        const char taken = rest_[0];
        rest_.remove_prefix(1);
        return taken;
    }

    std::optional<size_t> take_number(const char* unit) {
        std::optional<size_t> number;
        while (const char digit = take("0123456789")) {
            number = number.value_or(0) * 10 + static_cast<size_t>(digit - '0');
            if (*number > limits::format_width)
                raise(Code::format_too_large, excerpt(spec_), limits::format_width, unit);
        }
        return number;
    }

    void check_suits(const FormatSpec& format) const {
        const Type* type = type_->is(Kind::Optional) ? type_->element : type_;
        if (!is_number(type)) {
            if (format.alignment == '=' || format.sign != 0 || format.grouping != 0 || format.places ||
                (format.style != 0 && format.style != 's'))
                unsuited("what is not a number takes only a fill, an alignment and a width");
            return;
        }
        if (format.style == 's') unsuited("`s` is for text");
        if (format.style == 'd' && !type->is(Kind::Int))
            unsuited("`d` is for an `int`; `.0` rounds to a whole number");
        if (format.style == 'd' && format.places) unsuited("`d` takes no places");
        if (type->is(Kind::Money) && (format.style == 'e' || format.style == '%'))
            unsuited("money is always written out in full");
    }

    [[noreturn]] void malformed(std::string_view why) const {
        Diagnostic problem = describe(Code::format_malformed, excerpt(spec_), why);
        if (type_->is(Kind::Date))
            problem.suggest("put a date together from its parts: \"{d.day:02}.{d.month:02}.{d.year}\"");
        throw Error(std::move(problem));
    }
    [[noreturn]] void unsuited(std::string_view why) const {
        raise(Code::format_unsuited, excerpt(spec_), type_->name, why);
    }

    std::string_view spec_;
    std::string_view rest_;
    const Type* type_;
};

/// A magnitude as decimal digits, so that every kind of number rounds alike and as it reads.
class Digits {
public:
    /// Reads `digits[.digits][e±digits]`.
    explicit Digits(std::string_view text) {
        if (const size_t e = text.find('e'); e != std::string_view::npos) {
            std::from_chars(text.data() + e + (text[e + 1] == '+' ? 2 : 1), text.data() + text.size(),
                            point_);
            text = text.substr(0, e);
        }
        point_ += static_cast<int>(std::min(text.find('.'), text.size()));
        for (const char c : text) {
            if (c == '0' && digits_.empty())
                --point_;
            else if (c != '.')
                digits_ += c;
        }
        if (digits_.empty()) point_ = 1;
    }

    void multiply_by_hundred() { point_ += digits_.empty() ? 0 : 2; }

    std::string fixed(std::optional<int> wanted_places) {
        const int places = wanted_places.value_or(count() - point_);
        round_to(point_ + places);
        return with_point(point_, places);
    }

    std::string scientific(std::optional<int> wanted_places) {
        const int places = wanted_places.value_or(count() - 1);
        round_to(1 + places);
        return with_point(1, places) + fmt::format("e{:+03}", point_ - 1);
    }

private:
    int count() const { return static_cast<int>(digits_.size()); }
    char digit(int index) const {
        return index >= 0 && index < count() ? digits_[static_cast<size_t>(index)] : '0';
    }

    void round_to(int kept) {
        if (kept >= count()) return;
        const bool goes_up = digit(kept) >= '5';
        digits_.resize(static_cast<size_t>(std::max(kept, 0)));
        if (!goes_up) return;
        while (digits_.ends_with('9')) digits_.pop_back();
        if (digits_.empty()) {
            digits_ = "1";
            ++point_;
        } else {
            ++digits_.back();
        }
    }

    std::string with_point(int point, int places) const {
        std::string text;
        for (int i = std::min(point - 1, 0); i < point + std::max(places, 0); ++i) {
            if (i == point) text += '.';
            text += digit(i);
        }
        return text;
    }

    std::string digits_;  ///< without leading zeros
    int point_ = 0;       ///< how many of them come before the decimal point
};

/// As `print` shows a number, but for money's code.
std::string plain_number(const Context& context, View number) {
    switch (number.type->kind) {
        case Kind::Int: return std::string(IntText(number.integer()).view());
        case Kind::Float: return show_float(number.floating());
        case Kind::Money:
            return to_string(number.decimal(), context.currencies.minor_places(number.money().currency));
        default: return to_string(number.decimal());
    }
}

std::string restyled(std::string_view magnitude, Kind kind, const FormatSpec& format) {
    std::optional<int> places = format.places;
    if (!places && kind == Kind::Money) return std::string(magnitude);
    if (!places && (kind == Kind::Int || kind == Kind::Float)) places = usual_places;
    Digits digits(magnitude);
    if (format.style == '%') digits.multiply_by_hundred();
    return format.style == 'e' ? digits.scientific(places) : digits.fixed(places);
}

/// Separates the leading digits into groups, first adding zeros until the text has `width` characters.
void group(std::string& text, char separator, size_t width) {
    size_t ungrouped = std::min(text.find_first_not_of("0123456789"), text.size());
    if (ungrouped == 0) return;
    for (; ungrouped > group_digits; ungrouped -= group_digits)
        text.insert(ungrouped - group_digits, 1, separator);
    for (; text.size() < width; ++ungrouped) {
        if (ungrouped % group_digits == 0) text.insert(0, 1, separator);
        text.insert(0, 1, '0');
    }
}

/// What is padded to the width.
struct Body {
    std::string_view sign;
    std::string_view text;
};

Body format_number(const Context& context, View number, const FormatSpec& format, std::string& text) {
    text = plain_number(context, number);
    bool is_negative = text.starts_with('-');
    if (is_negative) text.erase(0, 1);

    const bool is_finite = !number.type->is(Kind::Float) || std::isfinite(number.floating());
    if (is_finite && (format.places || (format.style != 0 && format.style != 'd'))) {
        text = restyled(text, number.type->kind, format);
        if (text.find_first_not_of("0.") == std::string::npos) is_negative = false;
    }
    if (format.style == '%') text += '%';
    if (number.type->is(Kind::Money)) (text += ' ') += context.currencies.code(number.money().currency);

    const std::string_view sign = is_negative          ? "-"
                                  : format.sign == '+' ? "+"
                                  : format.sign == ' ' ? " "
                                                       : "";
    if (format.grouping != 0) {
        const bool pads_with_zeros = format.alignment == '=' && format.fill == "0" && format.width != 0;
        group(text, format.grouping, pads_with_zeros ? format.width - sign.size() : 0);
    }
    return {sign, text};
}

Object* append_padded(Heap& heap, Object* text, Body body, const FormatSpec& format, char alignment) {
    const size_t length = format.width == 0 ? 0 : body.sign.size() + utf8::count_characters(body.text);
    const size_t padding = format.width - std::min(length, format.width);
    const size_t before = alignment == '<' ? 0 : alignment == '^' ? padding / 2 : padding;

    text = heap.reserve(
        text, static_cast<int64_t>(body.sign.size() + body.text.size() + padding * format.fill.size()));
    char* end = text->bytes() + text->length;
    const auto put = [&](std::string_view piece) { end = std::copy(piece.begin(), piece.end(), end); };
    const auto pad = [&](size_t count) {
        for (size_t i = 0; i < count; ++i) {
            for (const char byte : format.fill) *end++ = byte;
        }
    };
    if (alignment == '=') put(body.sign);
    pad(before);
    if (alignment != '=') put(body.sign);
    put(body.text);
    pad(padding - before);
    text->length = end - text->bytes();
    return text;
}

}  // namespace

FormatSpec parse_format(std::string_view spec, const Type* type) {
    return FormatParser(spec, type).parse();
}

Object* append_formatted(Context& context, Object* text, View value, const FormatSpec& format) {
    // A missing number lines up with those that are present.
    const bool is_optional = value.type->is(Kind::Optional);
    const char usual_alignment = is_number(is_optional ? value.type->element : value.type) ? '>' : '<';
    if (is_optional && value.is_present()) value = value.unwrap();

    std::string storage;
    Body body;
    if (is_number(value.type))
        body = format_number(context, value, format, storage);
    else if (value.type->is(Kind::String) && value.object() != text)
        body.text = value.text();
    else
        body.text = storage = show(context, value);
    return append_padded(context.heap, text, body, format,
                         format.alignment != 0 ? format.alignment : usual_alignment);
}

}  // namespace rk::runtime
