#pragma once

#include <bit>

#include "ir/builtin.h"
#include "runtime/context.h"
#include "values/money.h"
#include "values/period.h"

namespace rk::runtime {

/// A typed look at a value's words. It owns nothing.
struct View {
    const Type* type;
    const Word* words;

    bool boolean() const { return words[0] != 0; }
    int64_t integer() const { return static_cast<int64_t>(words[0]); }
    double floating(size_t component = 0) const { return std::bit_cast<double>(words[component]); }
    /// Also the amount of money.
    Decimal decimal() const { return Decimal::from_words(words[0], words[1]); }
    Money money() const {
        return {decimal(), type->currency ? *type->currency : static_cast<Currency>(words[2])};
    }
    Currency currency() const { return static_cast<Currency>(words[0]); }
    Date date() const { return {integer()}; }
    Period period() const { return {integer(), static_cast<int64_t>(words[1])}; }
    Object* object() const { return as_object(words[0]); }
    std::string_view text() const { return object()->text(); }

    int64_t length() const { return object()->length; }
    View element(int64_t index) const { return {type->element, object()->element(index)}; }
    View field(const ir::Field& field) const { return {field.type, words + field.offset}; }
    bool is_present() const { return words[0] != 0; }
    /// The value of an optional that is present.
    View unwrap() const { return {type->element, type->is_boxed() ? object()->words() : words + 1}; }
};

/// Writes values word after word.
struct Output {
    Word* next;

    void word(Word value) { *next++ = value; }
    void boolean(bool value) { word(value ? 1 : 0); }
    void integer(int64_t value) { word(static_cast<Word>(value)); }
    void floating(double value) { word(std::bit_cast<Word>(value)); }
    void decimal(Decimal value) {
        word(value.low());
        word(value.high());
    }
    void currency(Currency value) { word(static_cast<Word>(value)); }
    void money(const Type* type, Money value) {
        decimal(value.amount);
        if (!type->currency) currency(value.currency);
    }
    void date(Date value) { integer(value.days); }
    void period(Period value) {
        integer(value.months);
        integer(value.days);
    }
    /// Hands a reference over.
    void object(Object* value) { word(as_word(value)); }
    /// Takes new references.
    void copy(View value) {
        Heap::retain_value(value.type, value.words);
        for (uint32_t i = 0; i < value.type->size(); ++i) word(value.words[i]);
    }
};

/// One call of a built-in: `call[0]` is its first argument and `call.give` takes its results. Arguments are
/// borrowed unless the signature says `own` or `var`. The results do not overlap them.
class Call {
public:
    Call(Context& in, const ir::BuiltinCall& of, const Word* arguments, Word* results)
        : context(in), site(of), give{results}, arguments_(arguments) {}

    View operator[](size_t index) const { return {site.parameters[index], arguments_ + site.offsets[index]}; }
    Heap& heap() const { return context.heap; }
    void give_text(std::string_view text) { give.object(heap().make_string(text)); }
    void give_money(Money value) { give.money(site.result, value); }

    Context& context;
    const ir::BuiltinCall& site;
    Output give;

private:
    const Word* arguments_;
};

}  // namespace rk::runtime
