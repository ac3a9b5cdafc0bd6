#include "runtime/show.h"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "base/limits.h"
#include "runtime/map.h"

namespace rk::runtime {
namespace {

using ir::Kind;

/// Turns a value into text, and hands that to `deliver` whenever it has a piece of about `piece_bytes`.
class Printer {
public:
    /// Returns false if no more is wanted.
    using Deliver = std::function<bool(std::string_view)>;
    static constexpr size_t usual_piece_bytes = 4096;

    Printer(Context& context, Deliver deliver, size_t piece_bytes = usual_piece_bytes)
        : context_(context), deliver_(std::move(deliver)), piece_bytes_(piece_bytes) {}

    void print(View value) {
        put_value(value);
        if (is_wanted_) deliver_(text_);
    }

private:
    /// Called before each part of a value.
    bool go_on() {
        context_.guard.poll();
        if (is_wanted_ && text_.size() >= piece_bytes_) {
            is_wanted_ = deliver_(text_);
            text_.clear();
        }
        return is_wanted_;
    }

    void put(std::string_view text) { text_ += text; }

    void put_value(View value) {
        if (!go_on()) return;
        switch (value.type->kind) {
            case Kind::Bool: return put(value.boolean() ? "true" : "false");
            case Kind::Int: return put(IntText(value.integer()).view());
            case Kind::Float: return put(show_float(value.floating()));
            case Kind::Decimal: return put(to_string(value.decimal()));
            case Kind::Money: return put(to_string(value.money(), context_.currencies));
            case Kind::Currency: return put(context_.currencies.code(value.currency()));
            case Kind::Date: return put(to_string(value.date()));
            case Kind::Period: return put(to_string(value.period()));
            case Kind::Vector: return put_vector(value);
            case Kind::Matrix: return put_matrix(value.object());
            case Kind::String: return put_quoted(value.text());
            case Kind::List: return put_list(value);
            case Kind::Map: return put_map(value.object());
            case Kind::Struct: return put_struct(value);
            case Kind::Optional: return value.is_present() ? put_value(value.unwrap()) : put("none");
            case Kind::Stream:
            case Kind::Function:
            case Kind::Callable: return put("<" + value.type->name + ">");
            case Kind::Unknown:
            case Kind::Never:
            case Kind::Void:
            case Kind::None: return put(value.type->name);
        }
    }

    /// As the literal that would give it.
    void put_quoted(std::string_view text) {
        put("\"");
        for (size_t i = 0; i < text.size() && go_on(); ++i) {
            switch (const char c = text[i]) {
                case '"': put("\\\""); break;
                case '\\': put("\\\\"); break;
                case '\n': put("\\n"); break;
                case '\t': put("\\t"); break;
                case '\r': put("\\r"); break;
                default:
                    if (static_cast<unsigned char>(c) < ' ' || c == '\x7f')
                        put(fmt::format("\\u{{{:x}}}", static_cast<int>(c)));
                    else
                        text_ += c;
            }
        }
        put("\"");
    }

    void put_vector(View vector) {
        put(vector.type->name);
        for (uint32_t i = 0; i < vector.type->size(); ++i) {
            put(i == 0 ? "(" : ", ");
            put(show_float(vector.floating(i)));
        }
        put(")");
    }

    void put_matrix(const Object* matrix) {
        if (matrix->length == 0) return put(fmt::format("zeros({}, {})", matrix->rows(), matrix->columns()));
        put("[");
        for (int64_t i = 0; i < matrix->length && go_on(); ++i) {
            if (i != 0) put(i % matrix->columns() == 0 ? "; " : ", ");
            put(show_float(matrix->cells()[i]));
        }
        put(matrix->rows() == 1 ? ";]" : "]");
    }

    void put_list(View list) {
        put("[");
        for (int64_t i = 0; i < list.length() && is_wanted_; ++i) {
            if (i != 0) put(", ");
            put_value(list.element(i));
        }
        put("]");
    }

    void put_map(const Object* map) {
        put("{");
        std::string_view separator;
        for (const MapEntry entry : MapEntries(map)) {
            if (!is_wanted_) break;
            put(separator);
            put_value(entry.key);
            put(": ");
            put_value(entry.value);
            separator = ", ";
        }
        put("}");
    }

    void put_struct(View value) {
        put(value.type->name);
        put("(");
        for (const ir::Field& field : value.type->fields) {
            if (&field != value.type->fields.data()) put(", ");
            put(field.name);
            put(": ");
            put_value(value.field(field));
        }
        put(")");
    }

    Context& context_;
    Deliver deliver_;
    size_t piece_bytes_;
    std::string text_;
    bool is_wanted_ = true;
};

/// An optional that is present prints as its value does.
View without_optional(View value) {
    return value.type->is(Kind::Optional) && value.is_present() ? value.unwrap() : value;
}

}  // namespace

std::string show(Context& context, View value) {
    value = without_optional(value);
    return value.type->is(Kind::String) ? std::string(value.text()) : show_quoted(context, value);
}

std::string show_quoted(Context& context, View value) {
    std::string text;
    Charge charge(context.guard);
    Printer(context, [&](std::string_view piece) {
        charge.add(2 * piece.size());  // a string that grows holds its text twice for a moment
        text += piece;
        return true;
    }).print(value);
    return text;
}

std::string show_excerpt(Context& context, View value) {
    std::string text;
    const auto keep_first = [&](std::string_view piece) {
        text = excerpt(piece);
        return false;
    };
    Printer(context, keep_first, limits::quoted_bytes + 1).print(value);
    return text;
}

void write_value(Context& context, View value) {
    value = without_optional(value);
    if (value.type->is(Kind::String)) return context.write(value.text());
    if (value.type->is(Kind::Int)) return context.write(IntText(value.integer()).view());
    Printer(context, [&](std::string_view piece) {
        context.write(piece);
        return true;
    }).print(value);
}

std::string show_float(double value) {
    if (value == 0) return "0";
    if (std::isnan(value)) return "nan";
    // Up to 1e16 every whole digit is significant.
    const bool is_plain = std::abs(value) >= 1e-6 && std::abs(value) < 1e16;
    char text[32];
    const auto style = is_plain ? std::chars_format::fixed : std::chars_format::scientific;
    return {text, std::to_chars(text, std::end(text), value, style).ptr};
}

IntText::IntText(int64_t value)
    : length_(static_cast<size_t>(std::to_chars(digits_, std::end(digits_), value).ptr - digits_)) {}

}  // namespace rk::runtime
