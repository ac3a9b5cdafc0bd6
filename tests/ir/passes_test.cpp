#include "ir/arithmetic.h"
#include "ir/ir_fixture.h"
#include "ir/passes/ranges.h"

namespace rk::ir {
namespace {

using Passes = IrTest;

/// `for i1 in 0..i0 { body }`, between `before` and `after`.
std::string counted_loop(const std::string& before, const std::string& body, const std::string& after) {
    return before + "; i1 = Const #0; Jump b1; b1: i2 = Compare i1 i0 <; Branch i2 b2 b3; b2: " + body +
           "; i1 = WrapAdd i1 #1; Jump b1; b3: " + after;
}

TEST_F(Passes, PropagatesCopiesAndCoalescesMoves) {
    EXPECT_EQ(
        body(optimised(
            "fn f i0 i1 -> i; b0: i2 = Move i0; i3 = Mul i2 i1; i0 = Move i3; i4 = Move i0; Return i4")),
        "b0: i0 = Mul i0 i1; Return i0");
}

TEST_F(Passes, KeepsACopyWhoseSourceChanges) {
    EXPECT_EQ(body(optimised("fn f i0 -> i i; b0: i1 = Move i0; i0 = Neg i0; Return i0 i1")),
              "b0: i1 = Move i0; i0 = Neg i0; Return i0 i1");
}

TEST_F(Passes, FoldsConstantsButLeavesTheirFaults) {
    EXPECT_EQ(body(optimised(
                  "fn f -> i f; b0: i0 = Mul #6 #7; f1 = IntToFloat i0; f2 = FDiv f1 #8.0; Return i0 f2")),
              "b0: Return #42 #5.25");
    EXPECT_EQ(
        body(optimised("fn f ->; b0: i0 = Div #1 #0; i1 = Add #2147483647 #1 32; f2 = FSqrt #-1.5; Return")),
        "b0: i0 = Div #1 #0; i1 = Add #2147483647 #1 32; f2 = FSqrt #-1.5; Return");
}

TEST_F(Passes, RemovesDeadCodeAndDecidedBranches) {
    EXPECT_EQ(body(optimised(R"(fn f i0 r1 -> i
        b0: i2 = Load r1 i0 *2+1; i3 = And i2 i0; i4 = Compare #1 #2 <; Branch i4 b1 b2
        b1: i5 = Const #7; Jump b3; b2: i5 = Neg i3; Jump b3; b3: i6 = Add i5 #1; Return i6)")),
              "b0: Return #8");
}

TEST_F(Passes, ThreadsJumpsThroughAFlag) {
    const Module module = optimised(R"(fn f i0 i1 -> i
        b0: Branch i0 b1 b2; b1: i2 = Compare i1 #5 <; Jump b3; b2: i2 = Const #0; Jump b3
        b3: Branch i2 b4 b5; b4: Return #1; b5: Return #2)");
    EXPECT_EQ(count(module, Op::Branch), 2);
    EXPECT_EQ(count(module, Op::Jump), 0);
}

TEST_F(Passes, ReusesOnlyWhatStillHolds) {
    const std::string access = "CheckIndex r0 i1; i3 = Load r0 i1 *1+0; StoreGlobal i3 g0;";
    const std::string head = "fn f r0 i1 i2 ->; b0: " + access + "Branch i2 b1 b2; b1: ",
                      tail = "Jump b2; b2: " + access + "Return";
    const Module same = optimised(head + "StoreGlobal i2 g1;" + tail);
    EXPECT_EQ(count(same, Op::CheckIndex), 1);
    EXPECT_EQ(count(same, Op::Load), 1);
    const Module stored = optimised(head + "r0 = Unique r0; Store r0 i2 #0 *1+0;" + tail);
    EXPECT_EQ(count(stored, Op::CheckIndex), 1);
    EXPECT_EQ(count(stored, Op::Load), 2);
    EXPECT_EQ(count(optimised(head + "i1 = Neg i1;" + tail), Op::CheckIndex), 2);
    EXPECT_EQ(count(optimised(head + "r0 = TakeGlobal g2;" + tail), Op::CheckIndex), 2);
}

TEST_F(Passes, ChecksUniquenessAgainOnlyAfterSharing) {
    const std::string store = "r0 = Unique r0; Store r0 #0 i1 *1+0;";
    EXPECT_EQ(count(optimised("fn f r0 i1 -> r; b0:;" + store + store + "Return r0"), Op::Unique), 1);
    EXPECT_EQ(count(optimised("fn f r0 i1 -> r r; b0:;" + store + "r2 = Move r0;" + store + "Return r0 r2"),
                    Op::Unique),
              2);
}

TEST_F(Passes, DropsChecksThatCannotFail) {
    const std::string start = "fn f r3 ->; b0: i0 = Length r3";
    EXPECT_EQ(count(optimised(counted_loop(start, "CheckIndex r3 i1; r3 = Unique r3; Store r3 i1 i1 *1+0",
                                           "Return")),
                    Op::CheckIndex),
              0);
    const Module next = optimised(counted_loop(start, "i4 = Add i1 #1; CheckIndex r3 i4", "Return"));
    EXPECT_EQ(count(next, Op::CheckIndex), 1);
    EXPECT_EQ(count(next, Op::Add), 0);
    EXPECT_EQ(count(optimised(counted_loop(start, "CheckIndex r3 i1; r3 = TakeGlobal g0", "Return")),
                    Op::CheckIndex, 1),
              1);
    EXPECT_EQ(count(optimised(counted_loop(start, "CheckIndex r3 i1; i1 = Sub i1 #2", "Return")),
                    Op::CheckIndex, 1),
              1);
}

TEST_F(Passes, RangesHoldEveryResult) {
    constexpr int64_t edges[] = {INT64_MIN, INT32_MIN, -7, -1, 0, 1, 2, 9, INT32_MAX, INT64_MAX};
    std::vector<std::pair<int64_t, Range>> samples;
    for (const int64_t value : edges)
        for (const Range range :
             {Range{value, value}, Range{value, INT64_MAX}, Range{std::min<int64_t>(value, 0), value}})
            samples.emplace_back(value, range);
    const auto is_in = [](int64_t value, Range range) { return range.low <= value && value <= range.high; };
    for (const auto& [a, a_range] : samples) {
        for (const auto& [b, b_range] : samples) {
            for (const Op op :
                 {Op::Add, Op::Sub, Op::Mul, Op::Div, Op::Rem, Op::FloorDiv, Op::FloorMod, Op::And}) {
                const RangeResult outcome = compute_range(op, 64, a_range, b_range);
                int64_t result;
                ASSERT_TRUE(compute_integer(op, 64, a, b, result) ? is_in(result, outcome.range)
                                                                  : outcome.may_overflow);
            }
            for (uint8_t each = 0; each < 6; ++each) {
                const bool truth = holds(Condition{each}, a, b);
                ASSERT_EQ(decide(Condition{each}, a_range, b_range).value_or(truth), truth);
                ASSERT_TRUE(!truth || is_in(a, narrow(Condition{each}, a_range, b_range)));
            }
        }
    }
}

TEST_F(Passes, RotatesALoop) {
    EXPECT_EQ(body(optimised(counted_loop("fn f r3 ->; b0: i0 = Const #9", "CheckIndex r3 i1", "Return"))),
              "b0: i1 = Const #0; Jump b1; b1: CheckIndex r3 i1; i1 = WrapAdd i1 #1; i2 = Compare i1 #9 <; "
              "Branch i2 b1 b2; b2: Return");
}

TEST_F(Passes, PeelsInvariantWorkOutOfALoop) {
    const Module module = optimised(counted_loop("fn f i0 r3 i4 r5 -> r; b0:",
                                                 "CheckIndex r3 i4; r6 = Load r3 i4 *1+0; i7 = Load r6 i1 "
                                                 "*1+0; i8 = Mul i4 i4; r5 = Unique r5; Store r5 i8 i7 *1+0",
                                                 "Return r5"));
    for (const Op op : {Op::CheckIndex, Op::Mul, Op::Unique, Op::Retain, Op::Release})
        EXPECT_EQ(count(module, op, 1), 0) << info(op).name;
    EXPECT_EQ(count(module, Op::Load, 1), 1);
}

TEST_F(Passes, BorrowsOnlyWhileTheLenderIsUntouched) {
    const std::string load = "fn f i3 ->; b0: r0 = LoadGlobal g0; r1 = Load r0 i3 *1+0;",
                      use = "CallBuiltin r1 show; Return";
    EXPECT_EQ(count(optimised(load + use), Op::Retain), 0);
    EXPECT_EQ(count(optimised(load + "r2 = TakeGlobal g0; StoreGlobal null g0;" + use), Op::Release), 2);
    EXPECT_EQ(
        count(optimised(load + "Call @1;" + use + "; fn g ->; b0: StoreGlobal null g0; Call @1; Return"),
              Op::Retain),
        1);
    EXPECT_EQ(body(optimised("fn f i3 ->; b0: r0 = TakeGlobal g0; r1 = Load r0 i3 *1+0;" + use)),
              "b0: r0 = TakeGlobal g0; r1 = Load r0 i3 *1+0; CallBuiltin r1 show; Release r0; Return");
}

TEST_F(Passes, CountsNothingInALoopWhoseTestReadsAGlobalList) {
    const std::string access = "r1 = LoadGlobal g0; r2 = Load r1 i0 *1+0; i3 = Load r2 #0 *1+0;";
    Module module = read("fn f i0 -> i; b0: Jump b1; b1: " + access +
                         "Branch i3 b2 b3; b2: i0 = Load r2 #1 *1+0; Jump b1; b3: r4 = LoadGlobal g0; i5 = "
                         "Length r4; Return i5");
    module.is_whole_program = false;
    prepare(module, true);
    EXPECT_EQ(count(module, Op::LoadGlobal, 1), 0);
    EXPECT_EQ(count(module, Op::Retain), 0);
}

TEST_F(Passes, InlinesAndRemovesUnusedFunctions) {
    const Module module = optimised(R"(fn f -> i; b0: i0 = Call #20 @1; Return i0
        fn twice i0 -> i; b0: i1 = Call i0 i0 @2; Return i1
        fn add i0 i1 -> i; b0: i2 = Add i0 i1; Return i2
        fn unused ->; b0: Return)");
    EXPECT_EQ(to_string(module), "fn @0:f -> i\nb0:\n    Return #40\n");
}

TEST_F(Passes, InlinesRecursionABoundedNumberOfTimes) {
    const Module module = optimised(R"(fn f i0 -> i; b0: i1 = Call i0 @1; Return i1
        fn g i0 -> i; b0: Branch i0 b1 b2; b1: i1 = Sub i0 #1; i2 = Call i1 @1; i3 = Mul i2 i0; Return i3; b2: Return #1)");
    EXPECT_EQ(count(module, Op::Mul, 0, 1), 3);
    EXPECT_EQ(count(module, Op::Call, 0, 1), 1);
}

TEST_F(Passes, PromotesGlobalsOfAWholeProgram) {
    const std::string text =
        counted_loop("fn f i0 -> i; b0:", "i3 = LoadGlobal g0; i4 = Add i3 i1; StoreGlobal i4 g0",
                     "i5 = LoadGlobal g0; Return i5");
    EXPECT_EQ(count(optimised(text), Op::StoreGlobal), 0);
    Module shared = read(text);
    shared.is_whole_program = false;
    prepare(shared, true);
    EXPECT_EQ(count(shared, Op::StoreGlobal, 1), 1);
}

TEST_F(Passes, FoldsAGlobalOnlyIfItIsSetBeforeEveryRead) {
    const std::string reader = "; fn g ->; b0: i0 = LoadGlobal g0; StoreGlobal i0 g1; Call @1; Return";
    const auto loads = [&](const std::string& entry) {
        return count(optimised("fn f i0 ->; b0: " + entry + reader), Op::LoadGlobal, 0, 1);
    };
    EXPECT_EQ(loads("StoreGlobal #5 g0; Call @1; Return"), 0);
    EXPECT_EQ(loads("Call @1; StoreGlobal #5 g0; Call @1; Return"), 1);
    EXPECT_EQ(loads("StoreGlobal #5 g0; Call @1; StoreGlobal #6 g0; Call @1; Return"), 1);
    EXPECT_EQ(loads("Branch i0 b1 b2; b1: StoreGlobal #5 g0; Jump b2; b2: Call @1; Return"), 1);
}

}  // namespace
}  // namespace rk::ir
