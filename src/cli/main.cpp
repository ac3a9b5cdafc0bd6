#include "cli/commands.h"

int main(int argc, char** argv) {
    return rk::cli::run_command_line({argv, static_cast<size_t>(argc)});
}
