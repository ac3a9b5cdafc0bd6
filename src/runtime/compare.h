#pragma once

#include <compare>

#include "runtime/call.h"

/// Equality, order and hashing, for values of any one type. They poll the guard.
namespace rk::runtime {

/// False for what holds a function or a stream. Every other type can also be a map's key.
bool has_equality(const Type* type);
bool has_order(const Type* type);

/// As `==`: nan equals nothing, amounts in two currencies differ, and the order of a map's keys does not
/// count.
bool equal(Context& context, View a, View b);
/// As `equal`, but nan is the same key as nan.
bool same_key(Context& context, View a, View b);
/// Alike for values that are the same key.
Word hash(Context& context, View value);

/// Strings and currency codes go by code point, lists and structs part by part. Raises an error on nan, on
/// two currencies, and on periods whose order depends on the months.
std::strong_ordering order(Context& context, View a, View b);

constexpr Word mix_seed = 0x243F6A8885A308D3, mix_factor = 0x9E3779B97F4A7C15;

/// Spreads every bit of `word` over the result.
inline Word mix(Word word) {
    const auto product = static_cast<unsigned __int128>(word ^ mix_seed) * mix_factor;
    return static_cast<Word>(product) ^ static_cast<Word>(product >> 64);
}

Word hash_text(std::string_view text);

}  // namespace rk::runtime
