#include <vector>

#include "checked.h"

static std::vector<char> is_prime(100001);

static long count_primes(long limit) {
    for (long n = 1; n <= limit; ++n) is_prime.at(n) = true;
    long count = 0;
    for (long n = 2; n <= limit; ++n) {
        if (!is_prime.at(n)) continue;
        count = add(count, 1);
        for (long multiple = multiply(n, n); multiple <= limit; multiple = add(multiple, n))
            is_prime.at(multiple) = false;
    }
    return count;
}

int main() {
    long total = 0;
    for (long step = 1; step <= 1000; ++step) total = add(total, count_primes(step * 100));
    std::printf("%ld\n", total);
}
