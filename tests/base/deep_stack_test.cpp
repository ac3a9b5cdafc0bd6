#include "base/deep_stack.h"

#include "support/errors.h"

namespace rk {
namespace {

/// Recurses in frames of at least a kilobyte.
[[gnu::noinline]] void descend(const Guard& guard, size_t& depth, size_t deepest) {
    volatile char frame[1024];
    frame[0] = 0;
    guard.poll();
    if (++depth < deepest) descend(guard, depth, deepest);
    frame[1] = frame[0];
}

TEST(DeepStack, GoesFarDeeperThanAThreadAndStopsEndlessRecursion) {
    Guard guard;
    DeepStack stack;
    size_t depth = 0;
    EXPECT_RAISES(stack.run(guard, [&] { descend(guard, depth, SIZE_MAX); }), Code::stack_overflow);
    EXPECT_GT(depth, 40'000U);

    depth = 0;
    stack.run(guard, [&] { descend(guard, depth, 20'000); });
    EXPECT_EQ(depth, 20'000U);
}

TEST(DeepStack, MayBeKeptSmaller) {
    Guard guard;
    size_t depth = 0;
    EXPECT_RAISES(DeepStack().run(
                      guard, [&] { descend(guard, depth, 20'000); }, 16 << 20),
                  Code::stack_overflow);
    EXPECT_GT(depth, 8'000U);
}

TEST(DeepStack, ARequestToStopEndsOnlyTheWorkInHand) {
    Guard guard;
    DeepStack stack;
    const auto stopped = [&](Guard::Reason reason) {
        stack.run(guard, [&] {
            guard.stop(reason);
            guard.poll();
        });
    };
    EXPECT_RAISES(stopped(Guard::Reason::TimedOut), Code::timed_out);
    EXPECT_RAISES(stopped(Guard::Reason::Cancelled), Code::cancelled);
    EXPECT_NO_THROW(stack.run(guard, [&] { guard.poll(); }));
}

}  // namespace
}  // namespace rk
