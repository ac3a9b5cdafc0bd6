#pragma once

namespace rk::test {

/// What `--engine` takes in this build.
constexpr const char* backend_names[] = {
#if RECKON_NATIVE
    "native",
#endif
    "vm"};

}  // namespace rk::test
