#include <sys/mman.h>

#include "cli/commands.h"

// From the linker.
extern "C" char executable_start asm("__executable_start"), etext;

namespace {

/// Even a short script runs code from all over the executable. One call maps it sooner than a fault for each
/// part would; where the kernel refuses, the faults do it.
void map_own_code() {
#ifdef MADV_POPULATE_READ
    madvise(&executable_start, static_cast<size_t>(&etext - &executable_start), MADV_POPULATE_READ);
#endif
}

}  // namespace

int main(int argc, char** argv) {
    map_own_code();
    return rk::cli::run_command_line({argv, static_cast<size_t>(argc)});
}
