#include "check/emitter.h"

#include <algorithm>
#include <bit>

#include "check/program.h"
#include "runtime/map.h"

namespace rk::check {
namespace {

bool is_found_inline(const Value& map, const Value& key) {
    return map.is(Kind::Map) && key.type == map.type->key && runtime::is_word_key(key.type);
}

}  // namespace

Slot Slot::cell(const Type* floating, const Value& matrix, Register index) {
    return {Home::Object, floating, {matrix.word(), index}, {1, runtime::Object::first_cell_word}};
}

Slot Slot::part(const Type* part_type, uint32_t offset) const {
    if (home == Home::Registers) return holding(Value{type, registers}.part(part_type, offset));
    return {home, part_type, registers, {access.stride, access.offset + offset}};
}

const Value* first_absent(std::span<const Value> values) {
    const Value* absent = nullptr;
    for (const Value& value : values) {
        if (value.is(Kind::Unknown)) return &value;
        if (value.is(Kind::Never) && absent == nullptr) absent = &value;
    }
    return absent;
}

bool count_as_literal(std::span<const Value> parts) {
    const auto has_decimals = [](const Value& part) {
        const Type* type = part.type;
        while (type->is(Kind::List) || type->is(Kind::Map) || type->is(Kind::Optional)) type = type->element;
        return type->is(Kind::Decimal);
    };
    const bool any_has_decimals = std::ranges::any_of(parts, has_decimals);
    return std::ranges::all_of(parts, [&](const Value& part) {
        return part.is_literal || (any_has_decimals && !has_decimals(part));
    });
}

Emitter::Emitter(Program& owner, ir::FunctionId id)
    : program(owner), language(owner.language), types(owner.types), id_(id) {
    site = program.add_site({span_, id_});
}

Value Emitter::parameter(const Type* type) {
    Value value = fresh(type);
    function.parameters.insert(function.parameters.end(), value.words.begin(), value.words.end());
    return value;
}

void Emitter::finish_with(const Value& result) {
    function.results = result.type->words;
    finish_block(Op::Return, result.words);
    program.module.functions[id_] = finish();
}

void Emitter::at(Span where) {
    if (where == span_) return;
    span_ = where;
    site = program.add_site({where, id_});
}

std::string_view Emitter::source_of(const Value& value) const {
    constexpr size_t longest = 40;
    const std::string_view source = value.span ? program.sources.text(value.span) : "...";
    return source.size() > longest || source.find('\n') != std::string_view::npos ? "..." : source;
}

const CurrencyTable& Emitter::currencies() const {
    return program.currencies;
}

Diagnostic& Emitter::report(Span where, Diagnostic diagnostic) {
    Diagnostic& reported = program.diagnostics.add(where, std::move(diagnostic));
    const bool is_inside_the_call = reason.span.begin <= where.begin && where.end <= reason.span.end;
    return is_inside_the_call ? reported : reported.label(reason.span, reason.text);
}

Value Emitter::never() {
    finish_block(Op::Unreachable);
    return make(types.never, {});
}

Value Emitter::integer_value(int64_t value) {
    return {types.integer, {integer(value)}, span_, value};
}

Value Emitter::float_value(double value) {
    return {types.floating, {constant(WordKind::Float, std::bit_cast<ir::Word>(value))}, span_, value};
}

Value Emitter::decimal_value(Decimal value) {
    return {types.decimal,
            {constant(WordKind::Int, value.low()), constant(WordKind::Int, value.high())},
            span_,
            value};
}

Value Emitter::currency_value(Currency value) {
    return {types.currency, {integer(static_cast<int64_t>(value))}, span_, value};
}

Value Emitter::text(std::string_view content) {
    const auto [kept, number] = program.add_text(content);
    return {types.string, {compute(Op::Text, WordKind::Ref, {}, {number})}, span_, kept};
}

Value Emitter::zero(const Type* type) {
    Value value = make(type, {});
    for (const WordKind kind : type->words) value.words.push_back(constant(kind, 0));
    return value;
}

Value Emitter::truth(Register test) {
    const Type* type = language.rules.truth;
    Value value = type->is(Kind::Float)     ? operation(Op::IntToFloat, type, {test})
                  : type->is(Kind::Decimal) ? operation(Op::IntToDec, type, {test})
                                            : make(type, {test});
    value.truth = test;
    return value;
}

Value Emitter::fresh(const Type* type) {
    program.spend(type->size());
    Value value = make(type, {});
    value.words.reserve(type->size());
    for (const WordKind kind : type->words) value.words.push_back(add_register(kind));
    return value;
}

Value Emitter::copy(const Value& value) {
    Value result = fresh(value.type);
    store(Slot::holding(result), value);
    return result;
}

Value Emitter::operation(Op op, const Type* result, ir::Registers operands, ir::Immediate immediate) {
    Value value = fresh(result);
    emit(op, value.words, operands, immediate);
    return value;
}

Value Emitter::read(const Slot& slot, Op from_object, Op from_globals) {
    if (slot.type->is(Kind::Never)) return never();
    Value value = fresh(slot.type);
    for (uint32_t i = 0; i < value.words.size(); ++i) {
        const Register word = value.words[i];
        const uint32_t offset = slot.access.offset + i;
        switch (slot.home) {
            case Slot::Home::Registers: move(word, slot.registers[i]); break;
            case Slot::Home::Globals:
                emit(kind_of(word) == WordKind::Ref ? from_globals : Op::LoadGlobal, {word}, {}, {offset});
                break;
            case Slot::Home::Object:
                emit(kind_of(word) == WordKind::Ref ? from_object : Op::Load, {word}, slot.registers,
                     {.access = {slot.access.stride, offset}});
                break;
        }
    }
    return value;
}

Value Emitter::take(const Slot& slot) {
    if (slot.home == Slot::Home::Registers && !slot.type->is(Kind::Never))
        return make(slot.type, slot.registers);
    return read(slot, Op::Take, Op::TakeGlobal);
}

void Emitter::store(const Slot& slot, const Value& value) {
    if (value.is_absent()) return;
    for (uint32_t i = 0; i < slot.type->size(); ++i) {
        const Register word = value.words[i];
        const uint32_t offset = slot.access.offset + i;
        if (slot.home == Slot::Home::Globals)
            emit(Op::StoreGlobal, {}, {word}, {offset});
        else if (slot.home == Slot::Home::Object)
            emit(Op::Store, {}, {slot.registers[0], slot.registers[1], word},
                 {.access = {slot.access.stride, offset}});
        else if (slot.registers[i] != word)
            move(slot.registers[i], word);
    }
}

void Emitter::assign(const Slot& slot, const Value& value) {
    // What is taken and never used is released.
    for (uint32_t i = 0; i < slot.type->size(); ++i)
        if (slot.type->words[i] == WordKind::Ref && slot.home != Slot::Home::Registers)
            take(slot.part(types.string, i));
    store(slot, value);
}

Register Emitter::is_present(const Value& optional) {
    if (!optional.type->is_boxed()) return optional.word();
    return negation(compute(Op::IsNull, WordKind::Int, optional.words));
}

Value Emitter::unwrap(const Value& optional) {
    if (optional.type->element->is(Kind::Never)) return never();
    if (optional.type->is_boxed()) return load(Slot::element(optional, integer(0)));
    return optional.part(optional.type->element, 1);
}

Value Emitter::wrap(const Value& value, const Type* optional) {
    if (optional->is_boxed()) return list_of(types.list(value.type), {&value, 1}).as(optional);
    Value result = make(optional, {integer(1)});
    for (const Register word : value.words) result.words.push_back(word);
    return result;
}

Value Emitter::new_list(const Type* type, Register length) {
    return operation(Op::New, type, {length}, {.type = type});
}

Value Emitter::list_of(const Type* type, std::span<const Value> elements) {
    Value list = new_list(type, integer(static_cast<int64_t>(elements.size())));
    for (size_t i = 0; i < elements.size(); ++i)
        store(Slot::element(list, integer(static_cast<int64_t>(i))), elements[i]);
    return list;
}

void Emitter::push(const Value& list, const Value& element) {
    const Register index = add_register(WordKind::Int);
    emit(Op::Append, {list.word(), index}, list.words, {.type = list.type});
    store(Slot::element(list, index), element);
}

Value Emitter::find(const Value& map, const Value& key) {
    if (!is_found_inline(map, key)) return call_runtime("$find", {map, key});
    return operation(Op::Find, types.integer, {map.word(), key.word()}, {.type = map.type});
}

Value Emitter::find_present(const Value& map, const Value& key) {
    if (!is_found_inline(map, key)) return call_runtime("$at", {map, key});
    Value offset = find(map, key);
    when(compare(Condition::Less, offset.word(), integer(0)), [&] {
        call_runtime("$at", {map, key});  // for its error
        never();
    });
    return offset;
}

void Emitter::insert(const Value& map, const Value& key, const Value& value) {
    const auto add_key = [&] { return call_runtime("$slot", {map, key}); };
    const auto find_or_add_key = [&] {
        Value found = find(map, key);
        const auto keep_key = [&] {
            emit(Op::Unique, map.words, map.words);
            return found;
        };
        return choose(compare(Condition::GreaterEqual, found.word(), integer(0)), found.type, keep_key,
                      add_key);
    };
    const Value offset = is_found_inline(map, key) ? find_or_add_key() : add_key();
    if (!offset.is_absent()) assign(Slot::entry(map, offset.word()), value);
}

Value Emitter::map_list(const Value& list, const std::function<Value(Value)>& transform) {
    // The result's type is known only once the loop is written, so the block before the loop is finished
    // last.
    const ir::BlockId before = current();
    const ir::BlockId loop = add_block();
    const Register count = length(list);
    const Register result = add_register(WordKind::Ref);
    const Type* type = types.unknown;
    enter_ahead(loop);
    for_each(list, [&](Value element, Register index) {
        const Value item = transform(std::move(element));
        if (item.is(Kind::Unknown)) return;
        type = types.list(item.type);
        store(Slot::element(make(type, {result}), index), item);
    });
    const ir::BlockId after = current();
    enter(before);
    emit(Op::New, {result}, {count}, {.type = type});
    jump(loop);
    enter(after);
    return type->is(Kind::Unknown) ? unknown() : make(type, {result});
}

void Emitter::when(Register test, const std::function<void()>& then) {
    const ir::BlockId inside = add_block();
    const ir::BlockId after = add_block();
    branch(test, inside, after);
    enter(inside);
    then();
    jump(after);
    enter(after);
}

Value Emitter::choose(Register test, const Type* type, const std::function<Value()>& if_true,
                      const std::function<Value()>& if_false) {
    const ir::BlockId sides[] = {add_block(), add_block()};
    const ir::BlockId after = add_block();
    Value result = fresh(type);
    branch(test, sides[0], sides[1]);
    for (const ir::BlockId side : sides) {
        enter(side);
        store(Slot::holding(result), convert(side == sides[0] ? if_true() : if_false(), type));
        jump(after);
    }
    enter(after);
    return result;
}

void Emitter::for_each(const Value& list, const std::function<void(Value, Register)>& body) {
    const Register count = length(list);
    const Register index = integer(0);
    const ir::BlockId test = add_block();
    jump(test);
    enter(test);
    when(compare(Condition::Less, index, count), [&] {
        body(load(Slot::element(list, index)), index);
        emit(Op::WrapAdd, {index}, {index, integer(1)});
        jump(test);
    });
}

Register Emitter::condition(const Value& value) {
    if (value.truth) return *value.truth;
    if (value.is_absent()) return integer(0);
    if (program.overloads.accepts(*this, "$condition", value)) return call("$condition", {value}).word();
    report(value.span, Code::bad_condition, language.name_of(language.rules.truth),
           language.name_of(value.type))
        .suggest(language.advise_on_mismatch(*this, value, types.boolean));
    return integer(0);
}

}  // namespace rk::check
