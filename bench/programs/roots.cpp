#include "checked.h"

static double newton_root(double square) {
    double guess = square;
    while (guess * guess - square > square * 0.000000001) guess = (guess + divide(square, guess)) * 0.5;
    return guess;
}

int main() {
    double sum = 0;
    for (double n = 1; n <= 4000000; ++n) sum += newton_root(n);
    std::printf("%.15g\n", sum);
}
