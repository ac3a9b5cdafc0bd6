#include "values/wide.h"

#include <algorithm>

namespace rk::wide {
namespace {

/// Divides the three words of `top` and `next` by a divisor whose highest bit is set, leaving the remainder
/// in `top`, which must be below the divisor. This is the step of Knuth's algorithm D.
uint64_t next_digit(Uint128& top, uint64_t next, Uint128 divisor) {
    uint64_t digit = high(top) < high(divisor) ? low(top / high(divisor)) : UINT64_MAX;
    Uint128 left = top - Uint128{digit} * high(divisor);
    while (high(left) == 0 && Uint128{digit} * low(divisor) > join(low(left), next)) {
        --digit;
        left += high(divisor);
    }
    top = join(low(left), next) - Uint128{digit} * low(divisor);
    return digit;
}

/// The upper word of the pair after a shift to the left by 0 to 63 bits.
uint64_t funnel(uint64_t upper, uint64_t lower, int shift) {
    return upper << shift | lower >> 1 >> (63 - shift);
}

[[gnu::always_inline]] inline std::optional<Decimal> finish(Uint128 whole, Rest rest, bool negative,
                                                            int places, Rounding mode) {
    Uint128 units = 0;
    Decimal result;
    if (__builtin_add_overflow(whole, Uint128{rounds_away(rest, (whole & 1) != 0, negative, mode)}, &units) ||
        __builtin_mul_overflow(units, low(powers_of_ten[Decimal::places - places]), &units) ||
        !with_sign(units, negative, result))
        return std::nullopt;
    return result;
}

}  // namespace

Quotient divide(const Uint256& dividend, Uint128 divisor) {
    if (high(divisor) == 0) {
        const uint64_t word = low(divisor);
        const Uint128 top = join(low(dividend.upper), high(dividend.lower));
        const uint64_t first = top < word ? 0 : low(top / word);
        const uint64_t second = low(join(low(top) - first * word, low(dividend.lower)) / word);
        return {join(first, second), low(dividend.lower) - second * word};
    }
    const int shift = std::countl_zero(high(divisor));
    Uint128 top = dividend.upper << shift | funnel(0, high(dividend.lower), shift);
    const Uint128 lower = dividend.lower << shift;
    const uint64_t first = next_digit(top, high(lower), divisor << shift);
    const uint64_t second = next_digit(top, low(lower), divisor << shift);
    return {join(first, second), top >> shift};
}

void Natural::trim(int size) {
    while (size > 0 && words_[size - 1] == 0) --size;
    size_ = size;
}

Natural Natural::shifted(int64_t words) const {
    Natural result;
    if (size_ == 0 || words <= -size_) return result;
    result.size_ = size_ + static_cast<int>(words);
    for (int i = std::max(0, static_cast<int>(words)); i < result.size_; ++i)
        result.words_[i] = words_[i - words];
    return result;
}

Natural Natural::operator+(const Natural& other) const {
    Natural sum;
    const int size = std::min(std::max(size_, other.size_) + 1, capacity);
    Uint128 carry = 0;
    for (int i = 0; i < size; ++i) {
        carry = Uint128{high(carry)} + words_[i] + other.words_[i];
        sum.words_[i] = low(carry);
    }
    sum.trim(size);
    return sum;
}

Natural Natural::operator-(const Natural& other) const {
    Natural difference;
    Uint128 step = 0;
    for (int i = 0; i < size_; ++i) {
        step = Uint128{words_[i]} - other.words_[i] - (high(step) & 1);
        difference.words_[i] = low(step);
    }
    difference.trim(size_);
    return difference;
}

Natural Natural::operator*(const Natural& other) const {
    Natural result;
    for (int i = 0; i < size_; ++i) {
        uint64_t carry = 0;
        for (int j = 0; j < other.size_; ++j) {
            const Uint128 step = Uint128{words_[i]} * other.words_[j] + result.words_[i + j] + carry;
            result.words_[i + j] = low(step);
            carry = high(step);
        }
        result.words_[i + other.size_] = carry;
    }
    result.trim(size_ + other.size_);
    return result;
}

Natural Natural::take_multiples_of(const Natural& divisor) {
    Natural quotient;
    const int length = divisor.size_;
    const int digits = size_ - length + 1;
    if (digits <= 0) return quotient;

    // Each digit is estimated from the leading words, scaled so that the divisor's highest bit is set. The
    // estimate is at most one too large.
    const int shift = std::countl_zero(divisor.words_[length - 1]);
    const auto scaled = [shift](const Natural& n, int index) {
        return funnel(n.word(index), n.word(index - 1), shift);
    };
    const Uint128 leading = join(scaled(divisor, length - 1), scaled(divisor, length - 2));
    for (int at = digits - 1; at >= 0; --at) {
        const int end = at + length;
        Uint128 top = join(scaled(*this, end), scaled(*this, end - 1));
        uint64_t digit = top < leading ? next_digit(top, scaled(*this, end - 2), leading) : UINT64_MAX;

        uint64_t borrow = 0;
        for (int i = 0; i < length; ++i) {
            const Uint128 taken = Uint128{digit} * divisor.words_[i] + borrow;
            borrow = high(taken) + uint64_t{words_[at + i] < low(taken)};
            words_[at + i] -= low(taken);
        }
        if (borrow > word(end)) {
            --digit;
            Uint128 carry = 0;
            for (int i = 0; i < length; ++i) {
                carry = Uint128{high(carry)} + words_[at + i] + divisor.words_[i];
                words_[at + i] = low(carry);
            }
        }
        if (end < size_) words_[end] = 0;
        quotient.words_[at] = digit;
    }
    trim(length);
    quotient.trim(digits);
    return quotient;
}

std::strong_ordering Natural::operator<=>(const Natural& other) const {
    if (size_ != other.size_) return size_ <=> other.size_;
    for (int i = size_ - 1; i >= 0; --i)
        if (words_[i] != other.words_[i]) return words_[i] <=> other.words_[i];
    return std::strong_ordering::equal;
}

std::optional<Decimal> rounded_quotient(const Uint256& dividend, Uint128 divisor, bool negative, int places,
                                        Rounding mode) {
    if (dividend.upper >= divisor) return std::nullopt;
    const Quotient quotient = divide(dividend, divisor);
    return finish(quotient.whole, rest_of(quotient.remainder, divisor), negative, places, mode);
}

std::optional<Decimal> rounded_quotient(Natural dividend, const Natural& divisor, bool negative, int places,
                                        Rounding mode) {
    const Natural whole = dividend.take_multiples_of(divisor);
    if (whole.size() > 2) return std::nullopt;
    return finish(whole.bottom(), rest_of(dividend, divisor), negative, places, mode);
}

}  // namespace rk::wide
