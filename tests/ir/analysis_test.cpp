#include "ir/builder.h"
#include "ir/ir_fixture.h"
#include "ir/liveness.h"
#include "support/errors.h"

namespace rk::ir {
namespace {

using Analysis = IrTest;
using Counting = IrTest;

std::vector<uint32_t> list_of(std::span<const uint32_t> items) {
    return {items.begin(), items.end()};
}

TEST_F(Analysis, PrintsWhatItReads) {
    const std::string text =
        "fn @0:f i0 r1 -> f\nb0:\n    i2 = Add i0 #-1 32\n    f3 = Load r1 i2 *2+1\n    i4 = FCompare f3 "
        "#0.5 <=\n"
        "    Branch i4 b1 b2\nb1:\n    StoreGlobal f3 g0\n    Return f3\nb2:\n    r5 = Text \"no\"\n"
        "    CallBuiltin r5 show\n    f6 = Call i0 null @0:f\n    Unreachable\n";
    EXPECT_EQ(to_string(read(text)), text);
}

TEST_F(Analysis, VerifierNamesTheFault) {
    const std::pair<const char*, const char*> cases[] = {
        {"fn f i0 ->; b0: i1 = Neg i0", "must end"},
        {"fn f f0 ->; b0: i1 = Neg f0; Return", "shape"},
        {"fn f i0 ->; b0: i1 = Neg i0 16; Return", "immediate"},
        {"fn f ->; b0: Jump b0", "immediate"},
        {"fn f f0 -> i; b0: Return f0", "kinds"},
        {"fn f i0 ->; b0: Call @0; Return", "kinds"},
        {"fn f i0 ->; b0: CallBuiltin i0 show; Return", "kinds"},
        {"fn f i0 -> i; b0: Branch i0 b1 b2; b1: i1 = Neg i0; Jump b2; b2: Return i1",
         "before it is written"},
        {"fn f i0 ->; b0: Branch i0 b1 b2; b1: Jump b2; b2: Jump b1", "two ways in"},
    };
    for (const auto& [text, problem] : cases)
        EXPECT_NE(verify(read(text)).find(problem), std::string::npos) << text;
}

TEST_F(Analysis, OrdersBlocksAndFindsLoops) {
    Module module = read(R"(fn f i0 ->
        b0: Jump b5; b1: Return; b2: Unreachable; b3: Branch i0 b4 b2; b4: Branch i0 b3 b7
        b5: Branch i0 b1 b3; b6: Jump b5; b7: Jump b5)");
    order_blocks(module.functions[0]);
    EXPECT_EQ(body(module),
              "b0: Jump b1; b1: Branch i0 b6 b2; b2: Branch i0 b4 b3; b3: Unreachable; b4: Branch i0 b2 b5; "
              "b5: Jump b1; b6: Return");
    const Flow flow(module.functions[0]);
    EXPECT_EQ(list_of(flow.predecessors(2)), (std::vector<uint32_t>{1, 4}));
    EXPECT_EQ(flow.loop_depth(4), 2U);
    EXPECT_EQ(flow.loop_of(5), 1U);
    EXPECT_EQ(flow.loop_end(1), 6U);
    EXPECT_EQ(flow.outer_loop(2), 1U);
    EXPECT_TRUE(flow.is_cold(3));
    EXPECT_FALSE(flow.is_cold(5));
    const Dominators dominators(module.functions[0], flow);
    EXPECT_TRUE(dominators.dominates(2, 5));
    EXPECT_FALSE(dominators.dominates(2, 6));
}

TEST_F(Analysis, KeepsRegistersLiveAroundLoops) {
    const Module module = read(R"(fn f i0 i1 -> i
        b0: Jump b1; b1: i2 = Neg i0; Branch i2 b2 b3; b2: i3 = Neg i2; Jump b1; b3: Return i1)");
    const Function& function = module.functions[0];
    const Flow flow(function);
    const Liveness liveness(function, flow);
    EXPECT_EQ(list_of(liveness.live_in(2)), (std::vector<uint32_t>{0, 1, 2}));
    EXPECT_EQ(list_of(liveness.live_in(3)), (std::vector<uint32_t>{1}));
    const std::vector<Interval> intervals = live_intervals(function, flow);
    EXPECT_EQ(intervals[0].last, write_point(4));
    EXPECT_EQ(intervals[2].first, write_point(1));
    EXPECT_EQ(intervals[2].last, read_point(3));
    EXPECT_TRUE(intervals[4].is_empty());
}

/// Makes `count` words, passes as many branches whose sides end in `side_end`, and then stores every word.
Module many_live_across_many_blocks(TypeTable& types, WordKind kind, size_t count, Op side_end) {
    Builder builder;
    const Register flag = builder.add_parameter(WordKind::Int);
    std::vector<Register> words;
    for (size_t i = 0; i < count; ++i)
        words.push_back(kind == WordKind::Ref
                            ? builder.compute(Op::New, kind, {flag}, {.type = types.list(types.integer)})
                            : builder.compute(Op::TakeGlobal, kind, {}));
    for (size_t i = 0; i < count; ++i) {
        const BlockId then = builder.add_block(), after = builder.add_block();
        builder.branch(flag, then, after);
        builder.enter(then);
        builder.emit(Op::StoreGlobal, {}, {flag});
        side_end == Op::Jump ? builder.jump(after) : builder.finish_block(side_end);
        builder.enter(after);
    }
    for (const Register word : words) builder.emit(Op::StoreGlobal, {}, {word}, {1});
    builder.finish_block(Op::Return);
    return {.functions = {builder.finish()}, .sites = {{{1, 2}, 0}}, .globals = {WordKind::Int, kind}};
}

TEST_F(Analysis, LivenessGivesUpRatherThanGrowQuadratically) {
    Module module = many_live_across_many_blocks(types, WordKind::Int, 20'000, Op::Jump);
    prepare(module, true);
    const Function& function = module.functions[0];
    EXPECT_GE(Liveness(function, Flow(function)).untracked().size(), 19'000U);
}

TEST_F(Counting, PinsWhatItCannotTrack) {
    Module module = many_live_across_many_blocks(types, WordKind::Ref, 5000, Op::Jump);
    prepare(module, false);
    EXPECT_EQ(verify(module), "");
    EXPECT_GT(count(module, Op::Retain), 4000);
    EXPECT_EQ(count(module, Op::Release), 2 * count(module, Op::Retain));  // a null, and the list
}

TEST_F(Counting, RefusesAReleaseForEveryPairOfRefAndExit) {
    Module modest = many_live_across_many_blocks(types, WordKind::Ref, 100, Op::Return);
    prepare(modest, false);
    EXPECT_EQ(count(modest, Op::Release), 100 * 100);
    Module vast = many_live_across_many_blocks(types, WordKind::Ref, 1100, Op::Return);
    EXPECT_RAISES(prepare(vast, false), Code::function_too_complex);
}

TEST_F(Counting, MovesAtTheLastUseAndCountsOtherCopies) {
    EXPECT_EQ(
        body(prepared("fn f -> r r; b0: r0 = New #1 [int]; r1 = Move r0; r2 = Move r0; Return r1 r2", false)),
        "b0: r0 = New #1 [int]; Retain r0; r1 = Move r0; r2 = Move r0; Return r1 r2");
}

TEST_F(Counting, BorrowsParametersUnlessTheyAreWritten) {
    EXPECT_EQ(body(prepared("fn f r0 r1 -> r; b0: CallBuiltin r0 show; r1 = Unique r1; Return r0", false)),
              "b0: Retain r1; CallBuiltin r0 show; r1 = Unique r1; Release r1; Retain r0; Return r0");
}

TEST_F(Counting, KeepsAnOperandAliveThatIsBothTakenAndLookedAt) {
    EXPECT_EQ(
        body(prepared("fn f -> r; b0: r0 = TakeGlobal g0; r1 = CallBuiltin r0 r0 join; Return r1", false)),
        "b0: r0 = TakeGlobal g0; Retain r0; r1 = CallBuiltin r0 r0 join; Release r0; Return r1");
}

TEST_F(Counting, ReleasesTheOldValueOfAnOverwrittenOperand) {
    EXPECT_EQ(
        body(prepared("fn f i1 -> r; b0: r0 = TakeGlobal g0; r0 = Load r0 i1 *1+0; Return r0", false)),
        "b0: r0 = TakeGlobal g0; r40 = Move r0; r0 = Load r0 i1 *1+0; Retain r0; Release r40; Return r0");
}

TEST_F(Counting, ReleasesOnEdgesButNotOnTheWayToAnError) {
    EXPECT_EQ(body(prepared(R"(fn f i1 ->
        b0: r0 = TakeGlobal g0; Branch i1 b2 b1; b1: Unreachable; b2: Branch i1 b3 b4
        b3: StoreGlobal r0 g0; Jump b4; b4: Return)",
                            false)),
              "b0: r0 = TakeGlobal g0; Branch i1 b2 b1; b1: Unreachable; b2: Branch i1 b3 b4; "
              "b3: StoreGlobal r0 g0; Jump b5; b4: Release r0; Jump b5; b5: Return");
}

TEST_F(Counting, LetsGoOfAGlobalBeforeABuiltinTakesIt) {
    const std::string head = "fn f r1 ->; b0: r0 = LoadGlobal g0; r2 = CallBuiltin r0 r1 join;";
    const std::string tail = "r3 = TakeGlobal g0; StoreGlobal r2 g0; Return";
    for (const bool optimise : {false, true})
        EXPECT_EQ(
            body(prepared(head + tail, optimise)),
            "b0: r0 = LoadGlobal g0; Retain r0; r3 = TakeGlobal g0; Release r3; r2 = CallBuiltin r0 r1 join; "
            "StoreGlobal r2 g0; Return");
    const std::string reader = "; fn g ->; b0: r0 = LoadGlobal g0; CallBuiltin r0 show; Return";
    EXPECT_NE(body(prepared(head + "Call @1;" + tail + reader, false)).find("Call @1:g; r3 = TakeGlobal"),
              std::string::npos);
}

}  // namespace
}  // namespace rk::ir
