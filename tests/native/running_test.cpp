// Calls, objects, limits and unwinding.

#include <fstream>
#include <thread>

#include "harness.h"
#include "ir/liveness.h"
#include "support/errors.h"

namespace rk::native {
namespace {

using Running = BothBackends;

/// `depth(n)` calls itself n times with `width` more values live, and then divides by its second argument.
ir::Module recursion(size_t width) {
    ir::Module module;
    Writing code(module, 0);
    const Register n = code.add_parameter(WordKind::Int), divisor = code.add_parameter(WordKind::Int);
    const ir::BlockId deeper = code.add_block(), bottom = code.add_block();
    code.branch(n, deeper, bottom);
    code.enter(deeper);
    Registers live = {code.integer(1)};
    while (live.size() <= width) live.push_back(code.make(Op::And, {n, code.integer(1)}));
    Register sum = code.make(Op::Call, {code.make(Op::Sub, {n, live[0]}, {64}), divisor}, {0});
    for (const Register value : live) sum = code.make(Op::Add, {sum, value}, {64});
    code.give({sum});
    code.enter(bottom);
    code.give({code.make(Op::Div, {n, divisor}, {64})});
    code.done();
    return module;
}

ir::Module endless_loop() {
    ir::Module module;
    Writing code(module, 0);
    const ir::BlockId top = code.add_block();
    code.jump(top);
    code.enter(top);
    code.jump(top);
    code.done();
    return module;
}

TEST_F(Running, AnErrorHasItsCallStack) {
    const Loaded loaded = load(recursion(3));
    EXPECT_EQ(agreed(loaded, {10'000, 1}), "25000 ");
    EXPECT_TRUE(agreed(loaded, {2, 0}).ends_with(" at 11, f0 11, f0 6, f0 6"));
    EXPECT_TRUE(agreed(loaded, {500, 0}).starts_with("zero_divisor"));
}

TEST_F(Running, EndlessRecursionOverflowsTheStack) {
    const Loaded loaded = load(recursion(0));
    EXPECT_TRUE(outcome(*native, loaded, {UINT64_MAX, 1}).starts_with("stack_overflow"));
    EXPECT_EQ(agreed(loaded, {7, 1}), "7 ");
}

TEST_F(Running, AFrameLargerThanTheStackIsNeverTouched) {
    const Loaded loaded = load(recursion(20'000));
    EXPECT_EQ(agreed(loaded, {2, 1}), "20002 ");
    arm(100'000);
    EXPECT_TRUE(outcome(*native, loaded, {0, 1}).starts_with("stack_overflow"));
}

TEST_F(Running, AFunctionTooLargeForExactLiveness) {
    constexpr int count = 4000;
    ir::Module module;
    Writing code(module, 0);
    const Register step = code.add_parameter(WordKind::Int);
    Registers values = {step};
    while (values.size() < count) values.push_back(code.make(Op::Add, {values.back(), step}, {64}));
    for (const Register value : values) {
        const ir::BlockId odd = code.add_block(), after = code.add_block();
        code.branch(code.make(Op::And, {value, code.integer(1)}), odd, after);
        code.enter(odd);
        code.add(Op::Neg, {value}, {value}, {64});
        code.jump(after);
        code.enter(after);
    }
    Register sum = code.integer(0);
    for (const Register value : values) sum = code.make(Op::Add, {sum, value}, {64});
    code.give({sum});
    code.done();

    ir::order_blocks(module.functions[0]);
    ASSERT_FALSE(ir::Liveness(module.functions[0], ir::Flow(module.functions[0])).untracked().empty());
    Words result(1);
    native->run(native->load(module), Words{1}, result);
    EXPECT_EQ(result[0], count / 2);
}

TEST_F(Running, AnotherThreadStopsALoop) {
    const Loaded loaded = load(endless_loop());
    std::thread stopper([&] { guard.stop(Guard::Reason::Cancelled); });
    EXPECT_TRUE(outcome(*native, loaded, {}).starts_with("cancelled"));
    stopper.join();
    guard.stop(Guard::Reason::TimedOut);
    EXPECT_TRUE(agreed(loaded).starts_with("timed_out"));
}

TEST_F(Running, AnyNumberOfArgumentsAndResults) {
    for (const size_t count : {1, 8, 9, 16, 17, 18, 100}) {
        for (const size_t floats_in_three : {0, 1, 3}) {
            // Each of the two functions reverses the list.
            ir::Module module;
            Writing outer(module, 0), inner(module, 1);
            Registers passed, reversed, received;
            Words arguments;
            std::string expected;
            for (size_t index = 0; index < count; ++index) {
                const WordKind kind = index % 3 < floats_in_three ? WordKind::Float : WordKind::Int;
                passed.push_back(outer.add_parameter(kind));
                received.insert(received.begin(), outer.add_register(kind));
                reversed.insert(reversed.begin(), inner.add_parameter(kind));
                arguments.push_back(kind == WordKind::Float ? std::bit_cast<Word>(static_cast<double>(index))
                                                            : index);
                expected += std::to_string(index) + " ";
            }
            inner.give(reversed);
            inner.done();
            outer.add(Op::Call, received, passed, {1});
            outer.give({received.rbegin(), received.rend()});
            outer.done();
            EXPECT_EQ(agreed(load(module), arguments), expected);
        }
    }
}

TEST_F(Running, AClosureOutlivesItsModulesRun) {
    const ir::Type* closure_type =
        types.list(types.make_struct("Closure", {{"code", types.integer}, {"n", types.integer}}));
    ir::Module first, second;
    first.globals = second.globals = {WordKind::Ref};
    first.is_whole_program = second.is_whole_program = false;

    Writing divide(first, 1);
    const Register self = divide.add_parameter(WordKind::Ref), divisor = divide.add_parameter(WordKind::Int);
    const Register captured = divide.make(Op::Load, {self, divide.integer(0)}, {.access = {2, 1}});
    divide.give({divide.make(Op::Div, {captured, divisor}, {64})});
    divide.done();

    Writing make(first, 0);
    const Register closure = make.make(Op::New, {make.integer(1)}, {.type = closure_type}, WordKind::Ref);
    make.add(Op::Store, {}, {closure, make.integer(0), make.make(Op::CodeOf, {}, {1})}, {.access = {2, 0}});
    make.add(Op::Store, {}, {closure, make.integer(0), make.integer(84)}, {.access = {2, 1}});
    make.add(Op::StoreGlobal, {}, {closure}, {0});
    make.give({});
    make.done();

    Writing use(second, 0);
    const Register argument = use.add_parameter(WordKind::Int);
    use.give({use.make(Op::CallClosure, {use.make(Op::LoadGlobal, {}, {0}, WordKind::Ref), argument})});
    use.done();

    context.globals = {0};
    native->run(load(first).native, {}, {});
    const Loaded user = load(second);
    Words result(1);
    native->run(user.native, Words{2}, result);
    EXPECT_EQ(result[0], 42U);
    try {
        native->run(user.native, Words{0}, result);
        ADD_FAILURE() << "84 / 0 raised nothing";
    } catch (const Error& error) {
        ASSERT_EQ(error.diagnostic.stack.size(), 2U);
        EXPECT_EQ(error.diagnostic.stack[0].function, "f1");
        EXPECT_EQ(error.diagnostic.stack[1].function, "f0");
    }
}

TEST_F(Running, CellsAndTexts) {
    static constexpr ir::Builtin two_by_three = {"two_by_three() -> matrix", "", "", [](runtime::Call& call) {
                                                     call.give.object(call.heap().make_matrix(2, 3));
                                                 }};
    ir::Module module;
    module.texts = {"seven"};
    Writing code(module, 0);
    const Register row = code.add_parameter(WordKind::Int), column = code.add_parameter(WordKind::Int);
    const Register matrix =
        code.make(Op::CallBuiltin, {}, add_builtin(module, two_by_three, {}, types.matrix), WordKind::Ref);
    const Register text = code.make(Op::Text, {}, {0}, WordKind::Ref);
    code.give({code.make(Op::CheckCell, {matrix, row, column}), code.make(Op::Length, {text}),
               code.make(Op::IsNull, {text}), code.make(Op::IsNull, {code.constant(WordKind::Ref, 0)})});
    code.done();

    const Loaded loaded = load(module);
    EXPECT_EQ(agreed(loaded, {1, 2}), "5 5 0 1 ");
    for (const Words& outside : {Words{2, 0}, Words{0, 3}, Words{UINT64_MAX, 0}, Words{1, UINT64_MAX}})
        EXPECT_TRUE(agreed(loaded, outside).starts_with("cell_out_of_range"));
}

TEST_F(Running, GrowingAListRunsOutOfMemory) {
    const ir::Immediate type = {.type = types.list(types.integer)};
    ir::Module module;
    Writing code(module, 0);
    const Register list = code.make(Op::New, {code.add_parameter(WordKind::Int)}, type, WordKind::Ref);
    const Register index = code.add_register(WordKind::Int);
    const ir::BlockId top = code.add_block();
    code.jump(top);
    code.enter(top);
    code.add(Op::Append, {list, index}, {list}, type);
    code.add(Op::Store, {}, {list, index, index}, {.access = {1, 0}});
    code.jump(top);
    code.done();

    const Loaded loaded = load(module);
    guard.limit_memory(size_t{1} << 20);
    EXPECT_RAISES(native->run(loaded.native, Words{0}, {}), Code::out_of_memory);
    EXPECT_RAISES(native->run(loaded.native, Words{1'000'000}, {}), Code::out_of_memory);
}

TEST_F(Running, ExitLeavesThroughNativeFrames) {
    static constexpr ir::Builtin leave = {"leave()", "", "", [](runtime::Call&) { throw runtime::Exit{3}; }};
    ir::Module module;
    Writing outer(module, 0), inner(module, 1);
    inner.add(Op::CallBuiltin, {}, {}, add_builtin(module, leave, {}, types.nothing));
    inner.finish_block(Op::Unreachable);
    inner.done();
    outer.add(Op::Call, {}, {}, {1});
    outer.give({});
    outer.done();
    EXPECT_THROW(native->run(load(module).native, {}, {}), runtime::Exit);
}

TEST_F(Running, NoPageIsWritableAndExecutable) {
    load(recursion(0));
    std::ifstream maps("/proc/self/maps");
    ASSERT_TRUE(maps);
    for (std::string line; std::getline(maps, line);) EXPECT_EQ(line.find(" rwx"), std::string::npos) << line;
}

TEST_F(Running, TheAssemblyNamesFunctionsAndInstructions) {
    ir::Module module = recursion(0);
    ir::prepare(module, false);
    const std::string text = native->disassemble(module);
    for (const char* part : {"f0:", "cmp rsp, qword ptr [r15]", "idiv", "ret"})
        EXPECT_NE(text.find(part), std::string::npos) << part << " in\n" << text;
}

}  // namespace
}  // namespace rk::native
