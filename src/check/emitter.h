#pragma once

#include <functional>

#include "check/language.h"
#include "ir/builder.h"

namespace rk::check {

class Program;

/// Where the words of a variable, or of a part of one, are kept.
struct Slot {
    enum class Home : uint8_t { Registers, Globals, Object };

    Home home;
    const Type* type;
    Words registers;      ///< its own; or an object and an index
    ir::Access access{};  ///< for a global, the offset alone

    static Slot holding(const Value& value) { return {Home::Registers, value.type, value.words}; }
    static Slot global(const Type* type, uint32_t offset) { return {Home::Globals, type, {}, {0, offset}}; }
    static Slot element(const Value& list, Register index) {
        return {Home::Object, list.type->element, {list.word(), index}, {list.type->element->size(), 0}};
    }
    static Slot entry(const Value& map, Register offset) {
        return {Home::Object, map.type->element, {map.word(), offset}, {1, 0}};
    }
    static Slot cell(const Type* floating, const Value& matrix, Register index);
    Slot part(const Type* part_type, uint32_t offset) const;
};

/// Writes one function's IR in terms of typed values. It knows nothing of the syntax tree; it is what a
/// dialect's intrinsics are written with.
class Emitter : public ir::Builder {
public:
    Emitter(Program& owner, ir::FunctionId id);

    Program& program;
    const Language& language;
    ir::TypeTable& types;

    Value parameter(const Type* type);
    /// Returns `result`, and puts the function into the module.
    void finish_with(const Value& result);

    // Position and diagnostics.

    /// The instructions and values that follow come from `where`.
    void at(Span where);
    Span span() const { return span_; }
    /// The source of a value, or `...` if that is too long to repeat in a hint.
    std::string_view source_of(const Value& value) const;
    const CurrencyTable& currencies() const;
    Diagnostic& report(Span where, Diagnostic diagnostic);
    template <typename... Details>
    Diagnostic& report(Span where, Code code, const Details&... details) {
        return report(where, describe(code, details...));
    }
    /// Says, on each error, why this function is being checked with its types.
    Label reason;

    // Values.

    Value make(const Type* type, Words words) const { return {type, std::move(words), span_}; }
    Value unknown() const { return make(types.unknown, {}); }
    Value nothing() const { return make(types.nothing, {}); }
    /// Ends the block: nothing after this runs.
    Value never();
    Value integer_value(int64_t value);
    Value float_value(double value);
    Value decimal_value(Decimal value);
    Value currency_value(Currency value);
    Value text(std::string_view content);
    /// Every word is 0.
    Value zero(const Type* type);
    /// The language's form of a register that holds 0 or 1.
    Value truth(Register test);
    Register negation(Register test) { return compare(Condition::Equal, test, integer(0)); }
    /// New registers, to be assigned.
    Value fresh(const Type* type);
    Value copy(const Value& value);
    Value operation(Op op, const Type* result, ir::Registers operands, ir::Immediate immediate = {});

    // Slots.

    Value load(const Slot& slot) { return read(slot, Op::Load, Op::LoadGlobal); }
    /// Moves the value out. A store() must follow.
    Value take(const Slot& slot);
    /// Fills a slot that is new or was taken from.
    void store(const Slot& slot, const Value& value);
    /// Replaces what a slot holds.
    void assign(const Slot& slot, const Value& value);

    // Optionals and collections.

    Register is_present(const Value& optional);
    Value unwrap(const Value& optional);
    Value wrap(const Value& value, const Type* optional);
    Value new_list(const Type* type, Register length);
    Value list_of(const Type* type, std::span<const Value> elements);
    Register length(const Value& object) { return compute(Op::Length, WordKind::Int, {object.word()}); }
    /// The offset of the key's value, or -1.
    Value find(const Value& map, const Value& key);
    /// The same for a key that the map must have.
    Value find_present(const Value& map, const Value& key);
    /// These two change the list or map in its register.
    void push(const Value& list, const Value& element);
    void insert(const Value& map, const Value& key, const Value& value);
    /// A list of what `transform` makes of each element, in order.
    Value map_list(const Value& list, const std::function<Value(Value)>& transform);

    // Control flow.

    void when(Register test, const std::function<void()>& then);
    Value choose(Register test, const Type* type, const std::function<Value()>& if_true,
                 const std::function<Value()>& if_false);
    void for_each(const Value& list, const std::function<void(Value element, Register index)>& body);
    /// Whether a value counts as true.
    Register condition(const Value& value);

    // Calls, in overloads.cpp and functions.cpp. An absent argument gives an absent result.

    /// A built-in of the language. `expected` settles what the arguments leave open.
    Value call(std::string_view name, std::vector<Value> arguments, const Type* expected = nullptr);
    /// A function of the runtime, whether or not the language has it.
    Value call_runtime(std::string_view name, std::vector<Value> arguments, const Type* expected = nullptr);
    /// A lambda, a function or a closure.
    Value invoke(const Value& callee, Arguments arguments);
    void write(std::string_view content) { call_runtime("$write", {text(content)}); }

    // Conversions, in conversions.cpp.

    std::optional<int> conversion_cost(Shape from, const Type* to);
    /// Always gives all the words of a `to`: a stand-in for a value that is faulty, or is reported as not
    /// converting.
    Value convert(Value value, const Type* to);
    /// Of two shapes, the one that the other converts to; or null.
    const Type* wider(Shape a, Shape b);
    /// A type that both convert to, or null.
    const Type* join(Shape a, Shape b);
    void report_mismatch(const Value& found, const Type* wanted);

private:
    Value read(const Slot& slot, Op from_object, Op from_globals);
    Value convert_parts(const Value& value, const Type* to);

    ir::FunctionId id_;
    Span span_;
};

/// The first of `values` that is absent; a faulty one before one that never arrives.
const Value* first_absent(std::span<const Value> values);
/// Whether a list, map or choice of these values counts as a literal. As in `[n, 0.5]`, only the decimals
/// among them need be literals.
bool count_as_literal(std::span<const Value> parts);

}  // namespace rk::check
