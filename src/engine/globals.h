#pragma once

#include <vector>

#include "runtime/context.h"

namespace rk::engine {

/// The top-level variables of a session, and a way to undo what a failed run does to them.
class Globals {
public:
    explicit Globals(runtime::Context& context) : words_(context.globals), heap_(context.heap) {}

    /// Takes the variables of a module that is about to run. They start with those that are in use.
    void lay_out(const std::vector<ir::WordKind>& kinds);

    /// Notes the values. Their objects are shared from here on, so a run copies one before it changes it.
    void save();
    /// Keeps the new values.
    void commit();
    /// Brings back the saved values, and frees all that the failed run left behind.
    void roll_back();

    void release();

private:
    void release(const std::vector<ir::Word>& words);

    std::vector<ir::Word>& words_;
    runtime::Heap& heap_;
    std::vector<ir::WordKind> kinds_;
    std::vector<ir::Word> saved_;
};

}  // namespace rk::engine
