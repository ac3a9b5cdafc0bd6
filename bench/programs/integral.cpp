#include "checked.h"

static double curve(double x) {
    return divide(4.0, 1.0 + x * x);
}

int main() {
    const long strips = 100000000;
    const double width = 1.0 / strips;
    double sum = 0;
    for (long i = 0; i < strips; ++i) sum += curve((i + 0.5) * width);
    std::printf("%.15g\n", sum * width);
}
