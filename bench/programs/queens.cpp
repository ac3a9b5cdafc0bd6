#include <vector>

#include "checked.h"

constexpr long size = 13;
static std::vector<char> columns(size), rising(2 * size), falling(2 * size);

static long place(long row) {
    if (row == size) return 1;
    long ways = 0;
    for (long column = 0; column < size; ++column) {
        const long up = add(row, column), down = add(subtract(row, column), size);
        if (columns.at(column) || rising.at(up) || falling.at(down)) continue;
        columns.at(column) = rising.at(up) = falling.at(down) = true;
        ways = add(ways, place(add(row, 1)));
        columns.at(column) = rising.at(up) = falling.at(down) = false;
    }
    return ways;
}

int main() {
    std::printf("%ld\n", place(0));
}
