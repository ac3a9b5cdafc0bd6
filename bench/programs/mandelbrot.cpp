#include "checked.h"

int main() {
    const long size = 1200;
    long inside = 0;
    for (long row = 0; row < size; ++row) {
        const double ci = 2.0 * row / size - 1.0;
        for (long column = 0; column < size; ++column) {
            const double cr = 2.0 * column / size - 1.5;
            double zr = 0, zi = 0;
            long steps = 0;
            for (; steps < 100 && zr * zr + zi * zi <= 4.0; ++steps) {
                const double next = zr * zr - zi * zi + cr;
                zi = 2.0 * zr * zi + ci;
                zr = next;
            }
            if (steps == 100) inside = add(inside, 1);
        }
    }
    std::printf("%ld\n", inside);
}
