#include "values/matrix_exact.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "values/decimal.h"
#include "values/matrix_scratch.h"

namespace rk {
namespace {

/// Beyond this the minors of most matrices outgrow 64 bits.
constexpr int64_t largest_fraction_free = 12;

/// Bareiss's elimination on `[a | b]`, in which every cell is a minor and every division is exact.
class FractionFree {
public:
    FractionFree(MatrixView a, MatrixView b) : order_(a.rows), width_(a.columns + b.columns) {
        for (int64_t i = 0; i < order_; ++i) {
            for (int64_t j = 0; j < width_; ++j)
                cells_[i][j] = static_cast<int64_t>(j < order_ ? a.row(i)[j] : b.row(i)[j - order_]);
        }
    }

    /// The determinant of `a`, or nothing if a minor overflows.
    std::optional<int64_t> eliminate() {
        int64_t divisor = 1;
        for (int64_t k = 0; k < order_; ++k) {
            if (!bring_pivot_to(k)) return 0;
            // Only a right side needs the rows above cleared too.
            for (int64_t i = width_ > order_ ? 0 : k; i < order_; ++i) {
                for (int64_t j = k + 1; i != k && j < width_; ++j) {
                    const Int128 minor =
                        (Int128{cells_[i][j]} * cells_[k][k] - Int128{cells_[i][k]} * cells_[k][j]) / divisor;
                    if (minor > INT64_MAX || minor < -INT64_MAX) return std::nullopt;
                    cells_[i][j] = static_cast<int64_t>(minor);
                }
            }
            divisor = cells_[k][k];
        }
        return divisor;
    }

    /// After eliminating: a cell of the solution, times the determinant.
    int64_t numerator(int64_t row, int64_t column) const { return cells_[row][order_ + column]; }

private:
    bool bring_pivot_to(int64_t k) {
        int64_t i = k;
        while (i < order_ && cells_[i][k] == 0) ++i;
        if (i == order_) return false;
        // Negating one of the two rows keeps the determinant's sign.
        for (int64_t j = k; i != k && j < width_; ++j)
            cells_[k][j] = std::exchange(cells_[i][j], -cells_[k][j]);
        return true;
    }

    int64_t order_;
    int64_t width_;
    int64_t cells_[largest_fraction_free][2 * largest_fraction_free];
};

/// Arithmetic modulo a number below 2^62.
struct Modulus {
    using Wide = unsigned __int128;
    uint64_t value;

    uint64_t residue(int64_t x) const {
        const int64_t rest = x % static_cast<int64_t>(value);
        return static_cast<uint64_t>(rest) + (rest < 0 ? value : 0);
    }
    /// The integer nearest 0 that has this residue.
    int64_t balanced(uint64_t x) const { return static_cast<int64_t>(x > value / 2 ? x - value : x); }
    /// For an `x` below twice the modulus.
    uint64_t reduced(uint64_t x) const { return std::min(x, x - value); }
    uint64_t times(uint64_t a, uint64_t b) const { return static_cast<uint64_t>(Wide{a} * b % value); }
    uint64_t power(uint64_t base, uint64_t exponent) const {
        uint64_t result = 1;
        for (; exponent != 0; exponent /= 2, base = times(base, base)) {
            if (exponent % 2 != 0) result = times(result, base);
        }
        return result;
    }
    uint64_t inverse(uint64_t x) const { return power(x, value - 2); }

    /// `to -= factor * from`. One division estimates every quotient to within 1.
    void subtract_multiple(uint64_t* to, uint64_t factor, const uint64_t* from, int64_t count) const {
        const Modulus local = *this;  // which the stores cannot alias
        const auto ratio = static_cast<uint64_t>((Wide{factor} << 64) / value);
        for (int64_t i = 0; i < count; ++i) {
            const auto quotient = static_cast<uint64_t>(Wide{ratio} * from[i] >> 64);
            const uint64_t product = local.reduced(factor * from[i] - quotient * local.value);
            to[i] = local.reduced(to[i] + local.value - product);
        }
    }

    /// The next prime down that Proth's theorem proves with the base 3. Such numbers are 1 modulo 2^32.
    Modulus next_prime() const {
        Modulus next = *this;
        do {
            next.value -= uint64_t{1} << 32;
        } while (next.power(3, next.value / 2) != next.value - 1);
        return next;
    }
};

/// Adds the multiplications that it makes to `work`.
uint64_t determinant_modulo(MatrixView a, Modulus prime, int64_t& work, Guard& guard) {
    const int64_t n = a.rows;
    const Scratch<uint64_t> cells(guard, a.size());
    std::transform(a.cells, a.cells + a.size(), cells.begin(),
                   [prime](double x) { return prime.residue(static_cast<int64_t>(x)); });
    work += n * n;
    uint64_t product = 1;
    for (int64_t k = 0; k < n; ++k) {
        const auto from_k = [&](int64_t row) { return &cells[row * n + k]; };
        int64_t pivot = k;
        while (pivot < n && *from_k(pivot) == 0) ++pivot;
        if (pivot == n) return 0;
        if (pivot != k) {
            std::swap_ranges(from_k(k), from_k(k) + n - k, from_k(pivot));
            product = prime.value - product;
        }
        product = prime.times(product, *from_k(k));
        const uint64_t inverse = prime.inverse(*from_k(k));
        for (int64_t i = k + 1; i < n; ++i) {
            if (*from_k(i) == 0) continue;
            guard.poll();
            prime.subtract_multiple(from_k(i), prime.times(*from_k(i), inverse), from_k(k), n - k);
            work += n - k;
        }
    }
    return product;
}

/// An integer put together from its residues, as digits of either sign whose radices are the primes.
class MixedRadix {
public:
    /// Makes the integer have this residue too. Returns whether that changed it.
    bool refine(Modulus prime, uint64_t residue) {
        uint64_t weight = 1;
        for (const Place& place : places_) {
            residue = prime.reduced(residue + prime.value - prime.times(prime.residue(place.digit), weight));
            weight = prime.times(weight, place.radix);
        }
        places_.push_back({prime.balanced(prime.times(residue, prime.inverse(weight))), prime.value});
        return residue != 0;
    }

    double value() const {
        long double sum = 0;
        for (auto place = places_.rbegin(); place != places_.rend(); ++place)
            sum = sum * static_cast<long double>(place->radix) + static_cast<long double>(place->digit);
        return static_cast<double>(sum);
    }

private:
    struct Place {
        int64_t digit;
        uint64_t radix;
    };
    std::vector<Place> places_;
};

/// By the Chinese remainder theorem, with primes enough to pass Hadamard's bound. A large matrix stops at the
/// first prime that changes nothing, which misleads once in 2^61 times.
std::optional<double> modular_determinant(MatrixView a, Guard& guard) {
    constexpr int64_t work_for_proof = int64_t{1} << 24;
    constexpr int64_t most_work = int64_t{1} << 32;
    constexpr int bits_in_prime = 61;

    double bits = 2;  // the sign, and slack for the rounding of the bound
    for (int64_t i = 0; i < a.rows; ++i) bits += std::log2(norm({a.row(i), static_cast<size_t>(a.columns)}));

    MixedRadix determinant;
    Modulus prime{(uint64_t{1} << 62) + 1};
    for (int64_t work = 0; bits > 0; bits -= bits_in_prime) {
        if (work > most_work) return std::nullopt;
        prime = prime.next_prime();
        const bool changed = determinant.refine(prime, determinant_modulo(a, prime, work, guard));
        if (!changed && work > work_for_proof) break;
    }
    return determinant.value();
}

}  // namespace

bool holds_integers(MatrixView a) {
    return std::all_of(a.cells, a.cells + a.size(), [](double x) {
        return std::abs(x) <= largest_exact_integer && static_cast<double>(static_cast<int64_t>(x)) == x;
    });
}

std::optional<double> exact_determinant(MatrixView a, Guard& guard) {
    if (a.rows <= largest_fraction_free) {
        if (const std::optional<int64_t> small = FractionFree(a, {{a.rows, 0}, nullptr}).eliminate())
            return static_cast<double>(*small);
    }
    return modular_determinant(a, guard);
}

bool solve_exactly(MatrixView a, MatrixView b, MatrixSpan out) {
    if (std::max(a.rows, b.columns) > largest_fraction_free || !holds_integers(a) || !holds_integers(b))
        return false;
    FractionFree system(a, b);
    const int64_t determinant = system.eliminate().value_or(0);
    if (determinant == 0) return false;
    for (int64_t i = 0; i < out.rows; ++i) {
        for (int64_t j = 0; j < out.columns; ++j) {
            const auto numerator = static_cast<double>(system.numerator(i, j));
            out.row(i)[j] = numerator == 0 ? 0 : numerator / static_cast<double>(determinant);
        }
    }
    return true;
}

}  // namespace rk
