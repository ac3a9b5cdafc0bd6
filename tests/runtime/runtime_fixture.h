#pragma once

#include <sstream>

#include "runtime/call.h"
#include "runtime/library.h"
#include "runtime/show.h"
#include "support/errors.h"
#include "values/rate_table.h"

namespace rk::runtime {

/// A value that owns its references.
class Value {
public:
    /// Takes the references over.
    Value(Heap& heap, const Type* of_type, std::vector<Word> its_words)
        : type(of_type), words(std::move(its_words)), heap_(&heap) {}
    Value(const Value& other) : type(other.type), words(other.words), heap_(other.heap_) {
        Heap::retain_value(type, words.data());
    }
    Value& operator=(Value other) {
        std::swap(type, other.type);
        words.swap(other.words);
        return *this;
    }
    ~Value() { heap_->release_value(type, words.data()); }

    operator View() const { return {type, words.data()}; }
    Object* object() const { return as_object(words[0]); }
    int64_t integer() const { return static_cast<int64_t>(words[0]); }

    const Type* type;
    std::vector<Word> words;

private:
    Heap* heap_;
};

/// A context to make values and call built-ins in. A test fails if it leaks an object without raising an
/// error.
class RuntimeTest : public testing::Test {
protected:
    void TearDown() override {
        if (has_raised) heap.recover({}, {});
        EXPECT_EQ(heap.live_objects(), 0U);
    }

    Value make(const Type* type, std::vector<Word> words) { return {heap, type, std::move(words)}; }
    Value own(Object* object) { return make(object->type, {as_word(object)}); }
    Value boolean(bool value) { return make(types.boolean, {value}); }
    Value integer(int64_t value) { return make(types.integer, {static_cast<Word>(value)}); }
    Value floating(double value) { return make(types.floating, {std::bit_cast<Word>(value)}); }
    Value text(std::string_view value) { return own(heap.make_string(value)); }
    Value decimal(std::string_view digits) {
        const Decimal value = parse_decimal(digits).value();
        return make(types.decimal, {value.low(), value.high()});
    }
    /// Of the type `money`.
    Value money(std::string_view digits, std::string_view code) {
        std::vector<Word> words = decimal(digits).words;
        words.push_back(static_cast<Word>(currencies.find(code).value()));
        return make(types.money, words);
    }
    /// The words of the parts, one after another.
    Value compose(const Type* type, const std::vector<Value>& parts) {
        std::vector<Word> words(type->size());
        Output filled{words.data()};
        for (const Value& part : parts) filled.copy(part);
        return make(type, words);
    }
    Value list(const std::vector<Value>& elements, const Type* element_type = nullptr) {
        Object* made = heap.make_list(types.list(elements.empty() ? element_type : elements[0].type),
                                      std::ssize(elements));
        Output filled{made->words()};
        for (const Value& element : elements) filled.copy(element);
        return own(made);
    }
    Value integers(const std::vector<int64_t>& values) {
        Object* made = heap.make_list(types.list(types.integer), std::ssize(values));
        std::copy(values.begin(), values.end(), made->words());
        return own(made);
    }

    std::string shown(View value) { return show(context, value); }

    /// Calls the one built-in of a table whose signature starts with `start`.
    Value call(Builtins table, std::string_view start, const std::vector<Value>& arguments,
               const Type* result) {
        const ir::BuiltinCall site = bind(table, start, arguments, result);
        if (site.takes_first) retain(arguments[0].object());
        return make(result, invoke(site, arguments, nullptr));
    }
    /// The same for a built-in whose first parameter is `var`.
    Value change(Builtins table, std::string_view start, Value& variable, std::vector<Value> rest,
                 const Type* result) {
        rest.insert(rest.begin(), make(variable.type, {0}));
        std::vector<Word> words = invoke(bind(table, start, rest, result), rest, &variable);
        variable.words[0] = words[0];
        return make(result, {words.begin() + 1, words.end()});
    }

    struct NoHost : Host {
        bool exists(const std::string& /*path*/) override { return false; }
        std::unique_ptr<Reader> open(const std::string& /*path*/) override { return nullptr; }
        std::unique_ptr<Writer> replace(const std::string& /*path*/) override { return nullptr; }
        int64_t today() override { return 0; }
    };

    Guard guard;
    ir::TypeTable types;
    CurrencyTable currencies;
    RateTable rates;
    Heap heap{guard, types};
    NoHost host;
    std::istringstream input;
    std::ostringstream output, prompts;
    Context context{guard, types, currencies, rates, heap, host, input, output, prompts};
    bool has_raised = false;

private:
    static ir::BuiltinCall bind(Builtins table, std::string_view start, const std::vector<Value>& arguments,
                                const Type* result) {
        const auto matches = [&](const ir::Builtin& builtin) { return builtin.signature.starts_with(start); };
        if (std::count_if(table.begin(), table.end(), matches) != 1)
            throw std::logic_error(std::string(start));
        ir::BuiltinCall site{.builtin = &*std::find_if(table.begin(), table.end(), matches),
                             .result = result};
        uint32_t offset = 0;
        for (const Value& argument : arguments) {
            site.parameters.push_back(argument.type);
            site.offsets.push_back(offset);
            offset += argument.type->size();
        }
        site.changes_first = site.builtin->signature.find("(var ") != std::string_view::npos;
        site.takes_first =
            site.changes_first || site.builtin->signature.find("(own ") != std::string_view::npos;
        if (site.builtin->validate != nullptr) site.builtin->validate(site);
        return site;
    }

    std::vector<Word> invoke(const ir::BuiltinCall& site, const std::vector<Value>& arguments,
                             const Value* variable) {
        std::vector<Word> words, results(site.result->size() + (site.changes_first ? 1 : 0));
        for (const Value& argument : arguments)
            words.insert(words.end(), argument.words.begin(), argument.words.end());
        if (variable != nullptr) words[0] = variable->words[0];
        Call running(context, site, words.data(), results.data());
        const bool had_raised = std::exchange(has_raised, true);
        site.builtin->code(running);
        has_raised = had_raised;
        return results;
    }
};

}  // namespace rk::runtime
