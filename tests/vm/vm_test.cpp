#include "vm/vm.h"

#include <fmt/core.h>

#include <cmath>

#include "ir/ir_text.h"
#include "ir/prepare.h"
#include "runtime/runtime_fixture.h"

namespace rk::vm {
namespace {

using ir::Word;
using runtime::Call;
using Numbers = std::vector<int64_t>;

constexpr ir::Builtin test_builtins[] = {
    {"stop()", "", "", [](Call& call) { call.context.guard.stop(Guard::Reason::Cancelled); }},
    {"leave()", "", "", [](Call&) { throw runtime::Exit{3}; }},
    {"exhaust()", "", "", [](Call&) { throw std::bad_alloc(); }},
    {"warn()", "", "", [](Call& call) { call.context.warn(describe(Code::cancelled)); }},
};

/// Each test runs with the passes off and on.
class Vm : public runtime::RuntimeTest, public testing::WithParamInterface<bool> {
protected:
    ir::Module prepared(const std::string& text) {
        std::vector<ir::BuiltinCall> calls;
        for (const ir::Builtin& builtin : test_builtins) calls.push_back({&builtin, {}, {}, types.nothing});
        ir::Module module = ir::IrReader(types, calls).read(text);
        EXPECT_EQ(ir::verify(module), "");
        ir::prepare(module, GetParam());
        EXPECT_EQ(ir::verify(module), "");
        return module;
    }

    Numbers run(const std::string& text, const Numbers& arguments = {}) {
        ir::Module module = prepared(text);
        std::vector<Word> results(module.functions[0].results.size());
        guard.arm(0);
        backend->run(backend->load(std::move(module)), std::vector<Word>(arguments.begin(), arguments.end()),
                     results);
        return {results.begin(), results.end()};
    }

    Diagnostic failure(const std::string& text, const Numbers& arguments = {}) {
        has_raised = true;
        try {
            run(text, arguments);
        } catch (const Error& error) {
            return error.diagnostic;
        }
        ADD_FAILURE() << "no error from " << text;
        return {};
    }

    std::unique_ptr<runtime::Backend> backend = make_backend(context);
};

INSTANTIATE_TEST_SUITE_P(Passes, Vm, testing::Bool());

TEST_P(Vm, ComputesWithSlotsAndConstants) {
    const std::tuple<const char*, int64_t, int64_t, int64_t> cases[] = {
        {"Add", 7, -9, -2},
        {"Sub", 7, 9, -2},
        {"Mul", -7, 9, -63},
        {"Div", -7, 2, -3},
        {"Rem", -7, 2, -1},
        {"FloorDiv", -7, 2, -4},
        {"FloorMod", 7, -2, -1},
        {"FloorMod", -7, 4, 1},
        {"Rem", INT64_MIN, -1, 0},
        {"FloorDiv", 9, 2, 4},
        {"Div", 1LL << 40, 2, 1LL << 39},
        {"Or", 5, 2, 7},
    };
    for (const auto& [op, a, b, result] : cases)
        EXPECT_EQ(
            run(fmt::format("fn f i0 i1 -> i i i i; b0: i2 = {0} i0 i1; i3 = {0} i0 #{2}; i4 = {0} #{1} i1;"
                            "i5 = {0} #{1} #{2}; Return i2 i3 i4 i5",
                            op, a, b),
                {a, b}),
            Numbers(4, result))
            << op;
}

TEST_P(Vm, BranchesOnEveryConditionEitherWay) {
    const char* const signs[] = {"==", "!=", "<", "<=", ">", ">="};
    for (uint8_t each = 0; each < 6; ++each) {
        for (const char* targets : {"b1 b2; b1: Return #1; b2: Return #0",
                                    "b1 b2; b1: Return #1; b2: CallBuiltin leave; Unreachable",
                                    "b2 b1; b1: Return #0; b2: CallBuiltin leave; Unreachable"}) {
            const std::string rest = fmt::format("{}; Branch i1 {}", signs[each], targets);
            const auto outcome = [&](const std::string& test, int64_t argument) {
                try {
                    return run(test + rest, {argument})[0] == 1;
                } catch (const runtime::Exit&) {
                    return targets[1] == '2';
                }
            };
            for (const double a : {1.0, 2.0, 3.0, std::nan("")})
                EXPECT_EQ(outcome("fn f f0 -> i; b0: i1 = FCompare f0 #2.0 ", std::bit_cast<int64_t>(a)),
                          ir::holds(ir::Condition{each}, a, 2.0));
            for (const int a : {1, 2, 3})
                EXPECT_EQ(outcome("fn f i0 -> i; b0: i1 = Compare i0 #2 ", a),
                          ir::holds(ir::Condition{each}, a, 2));
        }
    }
}

TEST_P(Vm, FaultsNameTheOperationAndItsOperands) {
    const std::tuple<const char*, Code, const char*> cases[] = {
        {"i1 = Mul #4611686018427387904 i0", Code::integer_overflow, "`4611686018427387904 * 2`"},
        {"i1 = Add i0 #2147483646 32", Code::integer_overflow, "`2 + 2147483646`"},
        {"i1 = Neg #-2147483648 32", Code::integer_overflow, "`-(-2147483648)`"},
        {"i1 = FloorDiv #-9223372036854775808 #-1", Code::integer_overflow, "// -1`"},
        {"i1 = Rem i0 #0", Code::zero_divisor, "`2 % 0`"},
        {"f1 = FDiv #1.5 #-0.0", Code::zero_divisor, "`1.5 / 0`"},
        {"f1 = FSqrt #-4.0", Code::outside_domain, "`sqrt(-4)`"},
        {"i1 = FloatToInt #1.0e19", Code::integer_overflow, "`int(1e+19)`"},
        {"f1 = FMul #1.0e300 #1.0e300; i2 = FloatToInt f1", Code::float_not_finite, "`inf`"},
        {"i1 i2 = IntToDec i0; i3 i4 = DecDivInt i1 i2 #0", Code::zero_divisor, "`2 / 0`"},
        {"i1 i2 = DecMulInt #0 #9223372036854775807 i0", Code::decimal_overflow, "* 2`"},
        {"r1 = New i0 [int]; CheckIndex r1 #-1", Code::index_out_of_range,
         "index -1 is out of range for a length of 2"},
        {"r1 = New #1152921504606846976 [int]", Code::out_of_memory, "out of memory"},
        {"CallBuiltin exhaust", Code::out_of_memory, "out of memory"},
    };
    for (const auto& [code, error, words] : cases) {
        const Diagnostic found = failure(fmt::format("fn f i0 ->; b0: {}; Return", code), {2});
        EXPECT_EQ(name_of(found.code), name_of(error)) << code;
        EXPECT_NE(found.message.find(words), std::string::npos) << found.message;
    }
}

TEST_P(Vm, ChecksAMatrixCell) {
    const runtime::Value matrix = own(heap.make_matrix(2, 3));
    const std::string text = "fn f r0 i1 i2 -> i; b0: i3 = CheckCell r0 i1 i2; Return i3";
    EXPECT_EQ(run(text, {matrix.integer(), 1, 2}), Numbers{5});
    EXPECT_RAISES(run(text, {matrix.integer(), 0, 3}), Code::cell_out_of_range);
    EXPECT_RAISES(run(text, {matrix.integer(), -1, 0}), Code::cell_out_of_range);
}

TEST_P(Vm, CopiesOnWriteAndFreesEverything) {
    EXPECT_EQ(run(R"(fn f -> i i i
        b0: r0 = New #0 [[int]]; r1 = New #1 [int]; i2 = Const #0; Jump b1
        b1: i3 = Compare i2 #50 <; Branch i3 b2 b3
        b2: r1 = Unique r1; Store r1 #0 i2 *1+0; r0 i4 = Append r0 [[int]]; Store r0 i4 r1 *1+0; i2 = Add i2 #1; Jump b1
        b3: r5 = Load r0 #7 *1+0; r0 = Unique r0; r6 = Take r0 #7 *1+0; r6 = Unique r6; Store r6 #0 #-1 *1+0
        Store r0 #7 r6 *1+0; r7 = Load r0 #7 *1+0; i8 = Load r7 #0 *1+0; i9 = Load r5 #0 *1+0; i10 = Length r0
        Return i8 i9 i10)"),
              (Numbers{-1, 7, 50}));
}

constexpr const char* countdown = R"(fn top i0 i1 -> i
    b0: i2 = Call i0 i1 @1; Return i2
    fn : i0 i1 -> i
    b0: i2 = Call i0 i1 @2; Return i2
    fn down i0 i1 -> i
    b0: Branch i0 b1 b2
    b1: i2 = Sub i0 #1; i3 = Call i2 i1 @2; i4 = Add i3 #1; Return i4
    b2: i5 = Div #0 i1; Return i5)";

TEST_P(Vm, RecursesDeeplyButNotForEver) {
    EXPECT_EQ(run(countdown, {100'000, 1}), Numbers{100'000});
    EXPECT_EQ(failure(countdown, {-1, 1}).code, Code::stack_overflow);
    EXPECT_EQ(run(countdown, {3, 1}), Numbers{3});
}

TEST_P(Vm, GivesTheCallStackWithoutGlue) {
    const Diagnostic shallow = failure(countdown, {2, 0});
    std::string stack;
    for (const StackFrame& frame : shallow.stack)
        stack += fmt::format("{}:{} ", frame.function, frame.span.begin);
    EXPECT_EQ(stack, "down:13 down:10 down:10 top:2 ");
    EXPECT_EQ(shallow.span.begin, 13U);

    const Diagnostic deep = failure(countdown, {1000, 0});
    EXPECT_EQ(deep.stack.size(), 20U);
    EXPECT_EQ(deep.frames_left_out, 982U);
    EXPECT_EQ(deep.stack.front().span.begin, 13U);
    EXPECT_EQ(deep.stack.back().function, "top");
}

TEST_P(Vm, CallsAClosureFromAnEarlierModule) {
    const Numbers closure = run(R"(fn f -> r
        b0: r0 = New #2 [int]; i1 = CodeOf @1; Store r0 #0 i1 *1+0; Store r0 #0 #60 *1+1; Return r0
        fn share r0 i1 -> i i; b0: i2 = Load r0 #0 *1+1; i3 = Div i2 i1; Return i3 i2)");
    const std::string call = "fn g r0 i1 -> i i; b0: i2 i3 = CallClosure r0 i1; Return i3 i2";
    EXPECT_EQ(run(call, {closure[0], 4}), (Numbers{60, 15}));
    const Diagnostic found = failure(call, {closure[0], 0});
    ASSERT_EQ(found.stack.size(), 2U);
    EXPECT_EQ(found.stack[0].function, "share");
    EXPECT_EQ(found.stack[1].function, "g");
}

TEST_P(Vm, StopsInALoopAndAtACall) {
    EXPECT_EQ(failure("fn f ->; b0: CallBuiltin stop; Jump b1; b1: Jump b1").code, Code::cancelled);
    EXPECT_EQ(failure("fn f ->; b0: CallBuiltin stop; Call @1; Return; fn g ->; b0: Call @1; Return").code,
              Code::cancelled);
}

TEST_P(Vm, PointsAWarningAtItsCall) {
    Span span;
    context.on_warning = [&](const Diagnostic& warning) { span = warning.span; };
    run("fn f ->; b0: Call @1; Return; fn g ->; b0: CallBuiltin warn; Return");
    EXPECT_EQ(span.begin, 5U);
}

TEST_P(Vm, DisassemblesAndMarksChains) {
    EXPECT_EQ(
        backend->disassemble(prepared("fn f i0 i1 -> i; b0: i2 = Mul i0 #3; i3 = Add i2 i1; Return i3")),
        "fn @0:f\n     0  MulSK s0 #3 s0 &\n     5  AddSS s0 s1 s0 &\n     9  ReturnS s0\n");
}

}  // namespace
}  // namespace rk::vm
