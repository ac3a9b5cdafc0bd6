#include "checked.h"

static long digit_sum(long n) {
    long sum = 0;
    for (; n > 0; n /= 10) sum = add(sum, n % 10);
    return sum;
}

int main() {
    long count = 0;
    for (long n = 1; n <= 20000000; ++n)
        if (modulo(n, digit_sum(n)) == 0) count = add(count, 1);
    std::printf("%ld\n", count);
}
