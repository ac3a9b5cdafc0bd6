#include "runtime/sort.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "runtime/compare.h"

namespace rk::runtime {
namespace {

using ir::Kind;

constexpr Word sign_bit = Word{1} << 63;
/// Below this many elements, comparing is quicker than counting digits.
constexpr size_t least_for_radix_sort = 200;
constexpr int radix_bits = 11;
constexpr size_t radix = size_t{1} << radix_bits;

/// Maps a key of one word to an unsigned number in the same order.
struct Rank {
    bool is_float;

    Word operator()(Word key) const {
        if (!is_float) return key ^ sign_bit;
        return (key & sign_bit) != 0 ? Word{0} - key : key ^ sign_bit;  // the two zeros meet
    }
};

bool has_rank(const Type* type) {
    return type->is(Kind::Int) || type->is(Kind::Float) || type->is(Kind::Date) || type->is(Kind::Bool);
}

/// A stable sort by digits, lowest first, that skips those in which no two ranks differ.
template <typename Item, typename RankOf>
void sort_by_rank(Guard& guard, std::span<Item> items, RankOf rank_of) {
    const auto precedes = [&](const Item& a, const Item& b) { return rank_of(a) < rank_of(b); };
    if (items.size() < least_for_radix_sort) return std::stable_sort(items.begin(), items.end(), precedes);

    Word least = UINT64_MAX, most = 0;
    for (const Item& item : items) {
        least = std::min(least, rank_of(item));
        most = std::max(most, rank_of(item));
    }
    const Charge charge(guard, items.size_bytes());
    const auto scratch = std::make_unique_for_overwrite<Item[]>(items.size());
    std::span<Item> from = items, to(scratch.get(), items.size());
    for (int shift = 0; shift < static_cast<int>(std::bit_width(most - least)); shift += radix_bits) {
        const auto digit = [&](const Item& item) { return (rank_of(item) - least) >> shift & (radix - 1); };
        std::array<size_t, radix> next{};
        for (const Item& item : from) ++next[digit(item)];
        if (next[digit(from[0])] == from.size()) continue;
        std::exclusive_scan(next.begin(), next.end(), next.begin(), size_t{0});
        for (const Item& item : from) {
            guard.poll();
            to[next[digit(item)]++] = item;
        }
        std::swap(from, to);
    }
    if (from.data() != items.data()) std::copy(from.begin(), from.end(), items.begin());
}

/// Ranks would give nan a place, so order() is asked about it, and refuses.
void refuse_nan(Context& context, View keys) {
    for (int64_t i = 0; i < keys.length() && keys.length() > 1; ++i) {
        if (std::isnan(keys.element(i).floating()))
            order(context, keys.element(i), keys.element(i == 0 ? 1 : 0));
    }
}

void append_by_rank(Context& context, Object* sorted, View list, View keys, Rank rank) {
    struct Ranked {
        Word rank;
        int64_t index;
    };
    const auto count = static_cast<size_t>(list.length());
    const Charge charge(context.guard, count * sizeof(Ranked));
    std::vector<Ranked> ranked;
    ranked.reserve(count);
    for (int64_t i = 0; i < list.length(); ++i) ranked.push_back({rank(keys.object()->words()[i]), i});
    sort_by_rank(context.guard, std::span(ranked), [](const Ranked& item) { return item.rank; });
    for (const Ranked& item : ranked) Heap::append_elements(sorted, list.object(), item.index, 1);
}

void append_by_order(Context& context, Object* sorted, View list, View keys) {
    const auto count = static_cast<size_t>(list.length());
    const Charge charge(context.guard, 2 * count * sizeof(int64_t));  // stable_sort takes a buffer
    std::vector<int64_t> indices(count);
    std::iota(indices.begin(), indices.end(), 0);
    std::stable_sort(indices.begin(), indices.end(), [&](int64_t a, int64_t b) {
        return order(context, keys.element(a), keys.element(b)) < 0;
    });
    for (const int64_t index : indices) Heap::append_elements(sorted, list.object(), index, 1);
}

}  // namespace

Object* sort_by_keys(Context& context, View list, View keys) {
    const Rank rank{keys.type->element->is(Kind::Float)};
    if (rank.is_float) refuse_nan(context, keys);

    Object* sorted = context.heap.make_empty(list.type, list.length());
    if (!has_rank(keys.type->element)) {
        append_by_order(context, sorted, list, keys);
    } else if (list.object() != keys.object()) {
        append_by_rank(context, sorted, list, keys, rank);
    } else {
        Heap::append_elements(sorted, list.object(), 0, list.length());
        sort_by_rank(context.guard, std::span(sorted->words(), static_cast<size_t>(sorted->length)), rank);
    }
    return sorted;
}

}  // namespace rk::runtime
