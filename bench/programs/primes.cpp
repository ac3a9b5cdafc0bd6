#include "checked.h"

static int is_prime(int n) {
    for (int divisor = 3; multiply(divisor, divisor) <= n; divisor = add(divisor, 2))
        if (modulo(n, divisor) == 0) return 0;
    return 1;
}

int main() {
    int count = 1;
    for (int n = 3; n < 2000000; n += 2) count = add(count, is_prime(n));
    std::printf("[%d]\n", count);
}
