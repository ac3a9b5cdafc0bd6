#pragma once

#include "engine/supervisor.h"

namespace rk::cli {

/// While this lives, Ctrl-C cancels the supervisor's work, so that output is not lost and the report says
/// where the program stood. There is one at a time.
class Interrupts {
public:
    enum class Then : uint8_t {
        End,  ///< a second Ctrl-C ends the process at once, and one ends it when this is destroyed
        CarryOn,
    };

    Interrupts(engine::Supervisor& supervisor, Then then);
    ~Interrupts();
    Interrupts(const Interrupts&) = delete;
    Interrupts& operator=(const Interrupts&) = delete;

private:
    const Then then_;
    bool is_ignored_ = false;  ///< as a shell arranges for a job in the background
};

}  // namespace rk::cli
