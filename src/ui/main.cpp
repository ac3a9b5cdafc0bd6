#include "ui/launch.h"

int main(int argc, char** argv) {
    return rk::ui::launch({argv, argv + argc});
}
