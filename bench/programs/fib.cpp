#include "checked.h"

static long fib(long n) {
    if (n < 2) return n;
    return add(fib(subtract(n, 1)), fib(subtract(n, 2)));
}

int main() {
    std::printf("%ld\n", fib(39));
}
