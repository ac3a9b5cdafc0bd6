#include <algorithm>

#include "runtime/call.h"
#include "runtime/compare.h"
#include "runtime/library.h"
#include "runtime/map.h"
#include "runtime/sort.h"

namespace rk::runtime {
namespace {

using ir::BuiltinCall;
using ir::Kind;

/// Takes over the list, as Heap::reserve does.
Object* push_copy(Heap& heap, Object* list, View item) {
    list = heap.reserve(list, 1);
    Output{list->element(list->length++)}.copy(item);
    return list;
}

/// Gives the list without the element, and then the element.
void give_removed(Call& call, int64_t index) {
    Object* list = call.heap().unique(call[0].object());
    call.give.object(list);
    std::copy(list->element(index), list->element(index + 1), call.give.next);
    std::copy(list->element(index + 1), list->element(list->length), list->element(index));
    --list->length;
}

void pop_element(Call& call) {
    if (call[0].length() == 0) raise(Code::list_is_empty, "pop");
    give_removed(call, call[0].length() - 1);
}

void remove_element(Call& call) {
    const int64_t index = call[1].integer();
    if (index < 0 || index >= call[0].length()) raise(Code::nothing_to_remove, index, call[0].length());
    give_removed(call, index);
}

void fill_list(Call& call) {
    const int64_t count = call[0].integer();
    if (count < 0) raise(Code::negative_count, "fill", count);
    Object* list = call.heap().make_empty(call.site.result, count);
    if (count > 0) list = push_copy(call.heap(), list, call[1]);
    while (list->length < count) {
        call.context.guard.poll();
        Heap::append_elements(list, list, 0, std::min(list->length, count - list->length));
    }
    call.give.object(list);
}

void concatenate_lists(Call& call) {
    const int64_t count = call[1].length();
    Object* list = call.heap().reserve(call[0].object(), count);
    Heap::append_elements(list, call[1].object() == call[0].object() ? list : call[1].object(), 0, count);
    call.give.object(list);
}

void slice_list(Call& call) {
    const int64_t from = call[1].integer(), to = call[2].integer();
    if (from < 0 || from > to || to > call[0].length())
        raise(Code::slice_out_of_range, from, to, "list", call[0].length());
    Object* part = call.heap().make_empty(call.site.result, to - from);
    Heap::append_elements(part, call[0].object(), from, to - from);
    call.give.object(part);
}

void reverse_list(Call& call) {
    Object* reversed = call.heap().make_empty(call.site.result, call[0].length());
    for (int64_t i = call[0].length() - 1; i >= 0; --i) {
        call.context.guard.poll();
        Heap::append_elements(reversed, call[0].object(), i, 1);
    }
    call.give.object(reversed);
}

bool list_contains(Context& context, View list, View item) {
    if (item.type->is(Kind::Int) || item.type->is(Kind::Date)) {
        const Word *begin = list.object()->words(), *end = begin + list.length();
        return std::find(begin, end, item.words[0]) != end;
    }
    for (int64_t i = 0; i < list.length(); ++i) {
        if (equal(context, list.element(i), item)) return true;
    }
    return false;
}

/// The sum of one word of each element. Only the total must fit.
int64_t sum_of_ints(View list, uint32_t word) {
    Int128 total = 0;
    for (int64_t i = 0; i < list.length(); ++i) total += static_cast<int64_t>(list.element(i).words[word]);
    if (total < INT64_MIN || total > INT64_MAX)
        raise(Code::number_overflow, "sum", list.type->element->name, "");
    return static_cast<int64_t>(total);
}

double sum_of_floats(View list, uint32_t word) {
    double total = 0;
    for (int64_t i = 0; i < list.length(); ++i) total += list.element(i).floating(word);
    return total;
}

Decimal sum_of_decimals(const Guard& guard, View list) {
    Decimal total;
    for (int64_t i = 0; i < list.length(); ++i) {
        guard.poll();
        total = total + list.element(i).decimal();
    }
    return total;
}

/// The one currency of a list of `money`.
Currency common_currency(const CurrencyTable& currencies, View list) {
    if (list.length() == 0) raise(Code::sum_has_no_currency);
    const Money first = list.element(0).money();
    for (int64_t i = 1; i < list.length(); ++i) {
        const Money other = list.element(i).money();
        if (other.currency == first.currency) continue;
        raise(Code::money_mismatch,
              fmt::format("sum `{}` and `{}`", to_string(first, currencies), to_string(other, currencies)),
              currencies.code(first.currency));
    }
    return first.currency;
}

void sum_list(Call& call) {
    const View list = call[0];
    const Type* type = list.type->element;
    if (type->is(Kind::Money)) {
        const Currency currency =
            type->currency ? *type->currency : common_currency(call.context.currencies, list);
        return call.give_money({sum_of_decimals(call.context.guard, list), currency});
    }
    if (type->is(Kind::Decimal)) return call.give.decimal(sum_of_decimals(call.context.guard, list));
    for (uint32_t word = 0; word < type->size(); ++word) {
        if (type->words[word] == ir::WordKind::Float)
            call.give.floating(sum_of_floats(list, word));
        else
            call.give.integer(sum_of_ints(list, word));
    }
}

/// Gives the first element that no other stands `beyond`.
void give_extreme(Call& call, std::strong_ordering beyond) {
    const View list = call[0];
    if (list.length() == 0) raise(Code::list_is_empty, call.site.builtin->name());
    View extreme = list.element(0);
    for (int64_t i = 1; i < list.length(); ++i) {
        if (order(call.context, list.element(i), extreme) == beyond) extreme = list.element(i);
    }
    call.give.copy(extreme);
}

void group_by_keys(Call& call) {
    Heap& heap = call.heap();
    const View list = call[0];
    Object* groups = make_map(heap, call.site.result);
    for (int64_t i = 0; i < list.length(); ++i) {
        call.context.guard.poll();
        const int64_t offset = slot_in_map(call.context, groups, call[1].element(i));
        Word& group = groups->words()[offset];
        group = as_word(
            push_copy(heap, group != 0 ? as_object(group) : heap.make_empty(list.type, 1), list.element(i)));
    }
    call.give.object(groups);
}

bool advance_stream(Call& call) {
    call.context.guard.poll();
    return Heap::source_of(call[0].object()).advance();
}

void collect_stream(Call& call) {
    Object* rows = call.heap().make_empty(call.site.result, 0);
    while (advance_stream(call)) {
        rows = call.heap().reserve(rows, 1);
        Heap::source_of(call[0].object()).take(rows->element(rows->length));
        ++rows->length;
    }
    call.give.object(rows);
}

void require_order(const Type* type) {
    if (!has_order(type)) raise(Code::type_has_no_order, type->name);
}

/// The last argument is the list whose elements are ordered.
void require_ordered_elements(const BuiltinCall& call) {
    require_order(call.parameters.back()->element);
}

void require_equality_of_first(const BuiltinCall& call) {
    if (!has_equality(call.parameters[0])) raise(Code::type_has_no_equality, call.parameters[0]->name);
}

void require_summable_elements(const BuiltinCall& call) {
    constexpr Kind summable[] = {Kind::Int,   Kind::Decimal, Kind::Float,
                                 Kind::Money, Kind::Vector,  Kind::Period};
    const Type* type = call.parameters[0]->element;
    if (std::ranges::count(summable, type->kind) == 0) raise(Code::type_has_no_sum, type->name);
}

constexpr ir::Builtin list_table[] = {
    {"len(list: [T]) -> int", "The number of elements in a list.", "len([4, 5, 6]) => 3",
     [](Call& call) { call.give.integer(call[0].length()); }},
    {"push(var list: [T], item: T)", "Adds an element at the end.", "var xs = [1]; push(xs, 2); xs => [1, 2]",
     [](Call& call) { call.give.object(push_copy(call.heap(), call[0].object(), call[1])); }},
    {"last(list: [T]) -> T", "The last element.", "last([4, 5, 6]) => 6",
     [](Call& call) {
         if (call[0].length() == 0) raise(Code::list_is_empty, "last");
         call.give.copy(call[0].element(call[0].length() - 1));
     }},
    {"pop(var list: [T]) -> T", "Removes the last element and returns it.", "var xs = [1, 2]; pop(xs) => 2",
     pop_element},
    {"remove(var list: [T], index: int) -> T", "Removes the element at an index and returns it.",
     "var xs = [7, 8, 9]; remove(xs, 1) => 8", remove_element},
    {"fill(count: int, value: T) -> [T]", "A list of `count` copies of a value.", "fill(3, 0) => [0, 0, 0]",
     fill_list},
    {"sum(list: [T]) -> T", "The total of a list of numbers, money, periods or vectors.",
     "sum([1.50 EUR, 2 EUR]) => 3.50 EUR", sum_list, require_summable_elements},
    {"min(list: [T]) -> T", "The least element of a list.", "min([3, 1, 2]) => 1",
     [](Call& call) { give_extreme(call, std::strong_ordering::less); }, require_ordered_elements},
    {"max(list: [T]) -> T", "The greatest element of a list.", "max([3, 1, 2]) => 3",
     [](Call& call) { give_extreme(call, std::strong_ordering::greater); }, require_ordered_elements},
    {"sorted(list: [T]) -> [T]", "The elements from least to greatest; equal ones keep their order.",
     "sorted([3, 1, 2]) => [1, 2, 3]",
     [](Call& call) { call.give.object(sort_by_keys(call.context, call[0], call[0])); },
     require_ordered_elements},
    {"reversed(list: [T]) -> [T]", "The elements from last to first.", "reversed([1, 2, 3]) => [3, 2, 1]",
     reverse_list},
    {"slice(list: [T], from: int, to: int) -> [T]",
     "The elements from index `from` up to, but without, index `to`.", "slice([5, 6, 7, 8], 1, 3) => [6, 7]",
     slice_list},
    {"in(item: T, list: [T]) -> bool", "Whether some element equals the item.", "2 in [1, 2] => true",
     [](Call& call) { call.give.boolean(list_contains(call.context, call[1], call[0])); },
     require_equality_of_first},
    {"+(own left: [T], right: [T]) -> [T]", "One list after the other.", "[1] + [2, 3] => [1, 2, 3]",
     concatenate_lists},

    {"$sort_by(list: [T], keys: [K]) -> [T]", "", "",
     [](Call& call) { call.give.object(sort_by_keys(call.context, call[0], call[1])); },
     require_ordered_elements},
    {"$group_by(list: [T], keys: [K]) -> {K: [T]}", "", "", group_by_keys,
     [](const BuiltinCall& call) { require_key_type(call.result->key); }},
    {"$equal(a: T, b: T) -> bool", "", "",
     [](Call& call) { call.give.boolean(equal(call.context, call[0], call[1])); }, require_equality_of_first},
    {"$order(a: T, b: T) -> int", "", "",
     [](Call& call) {
         const std::strong_ordering result = order(call.context, call[0], call[1]);
         call.give.integer(result < 0 ? -1 : result > 0 ? 1 : 0);
     },
     [](const BuiltinCall& call) { require_order(call.parameters[0]); }},
    {"$advance(rows: stream<T>) -> bool", "", "",
     [](Call& call) { call.give.boolean(advance_stream(call)); }},
    {"$current(rows: stream<T>) -> T", "", "",
     [](Call& call) { Heap::source_of(call[0].object()).take(call.give.next); }},
    {"$collect(rows: stream<T>) -> [T]", "", "", collect_stream},
};

}  // namespace

Builtins list_builtins() {
    return list_table;
}

}  // namespace rk::runtime
