#pragma once

#include "ir/liveness.h"

namespace rk::vm {

/// Where a function keeps its words. From slot 0 up come its parameters and other registers, scratch slots
/// for constants, the address that a callee returns to, and the arguments of a call, where the callee's frame
/// starts.
struct Frame {
    Frame(const ir::Function& function, const ir::Flow& flow, const std::vector<ir::Usage>& usage);

    static constexpr uint32_t scratch_count = 4;

    std::vector<uint32_t> slots;  ///< by register; a constant has none
    uint32_t scratch = 0;
    uint32_t arguments = 0;
    uint32_t size = 0;  ///< up to the end of the longest call's arguments and results
};

}  // namespace rk::vm
