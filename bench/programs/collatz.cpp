#include "checked.h"

int main() {
    long best = 0, longest = 0;
    for (long start = 1; start < 1000000; ++start) {
        long steps = 0;
        for (long n = start; n != 1; steps = add(steps, 1)) n = n % 2 == 0 ? n / 2 : add(multiply(n, 3), 1);
        if (steps > longest) {
            longest = steps;
            best = start;
        }
    }
    std::printf("%ld %ld\n", best, longest);
}
