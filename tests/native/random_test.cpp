// Seeded random programs, with far more live values than registers, run on both back ends.

#include <random>

#include "harness.h"

namespace rk::native {
namespace {

constexpr ir::Builtin mix = {
    "mix(a: int, b: float) -> vec2", "", "", [](runtime::Call& call) {
        // Formatting works in many of the registers that a C++ function may overwrite.
        call.context.write(fmt::format("<{} {}>", call[0].integer(), call[1].floating() < 1));
        call.give.floating(call[1].floating() / 3);
        call.give.floating(static_cast<double>(call[0].integer() % 100));
    }};

constexpr ir::Builtin refuse = {"refuse(a: int)", "", "",
                                [](runtime::Call& call) { raise(Code::zero_divisor, call[0].integer()); }};

/// What the functions of one random module have in common.
struct Surroundings {
    ir::Module& module;
    std::mt19937& random;
    const ir::Type* list_type;  ///< of elements with an int, a float and an int
    ir::Immediate mix, refuse;
};

/// Writes one function, which calls only those that were written before it and have higher numbers.
class RandomFunction {
public:
    RandomFunction(Surroundings& around, ir::FunctionId id)
        : around_(around), id_(id), code_(around.module, id) {
        const size_t crowd = size_t{3} << below(4);
        for (size_t count = id == 0 ? 0 : below(crowd); count > 0; --count) {
            const bool is_float = below(2) == 0;
            (is_float ? floats_ : ints_)
                .push_back(code_.add_parameter(is_float ? WordKind::Float : WordKind::Int));
        }
        for (size_t count = 1 + below(crowd); count > 0; --count) ints_.push_back(int_constant());
        for (size_t count = 1 + below(crowd); count > 0; --count) floats_.push_back(float_constant());
        for (size_t count = 1 + below(3); count > 0; --count) {
            decimals_.push_back({code_.add_register(WordKind::Int), code_.add_register(WordKind::Int)});
            code_.add(Op::IntToDec, decimals_.back(), {small()});
            lists_.push_back(new_list());
        }

        statements(0);
        Registers results;
        const size_t kept = id == 0 ? 1 : 1 + below(4);
        for (const Registers& group : {ints_, floats_, decimals_[0]})
            for (const Register variable : group)
                if (below(kept) == 0) results.push_back(variable);
        std::shuffle(results.begin(), results.end(), around_.random);
        code_.give(results);
        code_.done();
    }

private:
    size_t below(size_t bound) { return around_.random() % bound; }
    template <typename Item>
    Item pick(const std::vector<Item>& items) {
        return items[below(items.size())];
    }
    ir::Immediate condition() { return {static_cast<int64_t>(below(6))}; }
    Register int_constant() { return code_.integer(static_cast<int64_t>(below(2000)) - 1000); }
    Register float_constant() {
        return code_.constant(WordKind::Float, std::bit_cast<Word>(static_cast<double>(below(64)) / 8 - 3));
    }
    Register any_int() { return below(6) == 0 ? int_constant() : pick(ints_); }
    Register any_float() { return below(6) == 0 ? float_constant() : pick(floats_); }
    Register any_of(WordKind kind) { return kind == WordKind::Float ? any_float() : any_int(); }
    Register small() { return code_.make(Op::Rem, {any_int(), code_.integer(1009)}, {64}); }
    Register odd() { return code_.make(Op::Or, {small(), code_.integer(1)}); }
    Register new_list() {
        return code_.make(Op::New, {code_.integer(2)}, {.type = around_.list_type}, WordKind::Ref);
    }

    void statements(int depth) {
        for (size_t count = 1 + below(depth == 0 ? 30 : 7); count > 0 && code_.is_reachable(); --count) {
            switch (below(depth < 4 ? 14 : 11)) {
                case 0:
                case 1:
                case 2: integer_step(); break;
                case 3:
                case 4: float_step(); break;
                case 5: decimal_step(); break;
                case 6:
                case 7: list_step(); break;
                case 8: call_step(); break;
                case 9: around_.module.globals.empty() || below(2) == 0 ? rare_error() : global_step(); break;
                case 10: rotate(below(2) == 0 ? ints_ : floats_); break;
                case 11: loop(depth + 1); break;
                default: choice(depth + 1); break;
            }
        }
    }

    void integer_step() {
        const Registers target = {pick(ints_)};
        switch (below(7)) {
            case 0: return code_.add(pick<Op>({Op::Add, Op::Sub}), target, {any_int(), any_int()}, {64});
            case 1: return code_.add(pick<Op>({Op::Mul, Op::Add, Op::Sub}), target, {small(), small()}, {32});
            case 2:
                return code_.add(pick<Op>({Op::WrapAdd, Op::And, Op::Or}), target, {any_int(), any_int()});
            case 3: return code_.move(target[0], below(2) == 0 ? test() : any_int());
            case 4: return code_.add(Op::Neg, target, {any_int()}, {64});
            case 5: return divide_twice();
            default:
                return code_.add(pick<Op>({Op::Div, Op::Rem, Op::FloorDiv, Op::FloorMod}), target,
                                 {any_int(), below(2) == 0 ? odd() : code_.integer(1 + std::ssize(ints_))},
                                 {64});
        }
    }

    /// The second may or may not be able to share the first one's work.
    void divide_twice() {
        const Registers operands = {pick(ints_), code_.integer(10)};
        const std::vector<Op> divisions = {Op::Div, Op::Rem, Op::FloorDiv, Op::FloorMod};
        code_.add(pick(divisions), {pick(ints_)}, operands, {64});
        if (below(2) == 0) below(2) == 0 ? integer_step() : list_step();
        code_.add(pick(divisions), {pick(ints_)}, operands, {64});
    }

    void float_step() {
        const Registers target = {pick(floats_)};
        const auto converted = [&](Register from) {
            return code_.make(Op::IntToFloat, {from}, {}, WordKind::Float);
        };
        switch (below(8)) {
            case 0: return code_.add(Op::FNeg, target, {any_float()});
            case 1:
                return code_.add(Op::FSqrt, target,
                                 {code_.make(Op::FAbs, {any_float()}, {}, WordKind::Float)});
            case 2: return code_.add(Op::FDiv, target, {any_float(), converted(odd())});
            case 3: return code_.add(Op::FloatToInt, {pick(ints_)}, {converted(any_int())});
            default:
                return code_.add(pick<Op>({Op::FAdd, Op::FSub, Op::FMul}), target,
                                 {any_float(), any_float()});
        }
    }

    void decimal_step() {
        const Registers target = pick(decimals_), a = pick(decimals_), b = pick(decimals_);
        switch (below(5)) {
            case 0: return code_.add(Op::IntToDec, target, {small()});
            case 1: return code_.add(pick<Op>({Op::DecMulInt, Op::DecDivInt}), target, {a[0], a[1], odd()});
            case 2: return code_.add(Op::DecRound, target, a, {2});
            default:
                return code_.add(pick<Op>({Op::DecAdd, Op::DecSub, Op::DecAdd, Op::DecSub, Op::DecMul}),
                                 target, {a[0], a[1], b[0], b[1]});
        }
    }

    void list_step() {
        const Register list = pick(lists_);
        const size_t action = below(6);
        if (action == 0) return code_.move(list, below(3) == 0 ? new_list() : pick(lists_));
        Register index = code_.add_register(WordKind::Int);
        if (action == 1) {
            code_.add(Op::Append, {list, index}, {list}, {.type = around_.list_type});
        } else {
            if (action == 2) code_.add(Op::Unique, {list}, {list});
            index = below(3) == 0
                        ? code_.integer(below(40) == 0 ? 2 : 1)
                        : code_.make(Op::FloorMod, {any_int(), code_.make(Op::Length, {list})}, {64});
            code_.add(Op::CheckIndex, {}, {list, index});
        }
        for (uint32_t word = 0; word < 3; ++word) {
            const ir::Immediate access = {.access = {3, word}};
            if (action <= 2)
                code_.add(Op::Store, {}, {list, index, word == 1 ? any_float() : any_int()}, access);
            else
                code_.add(Op::Load, {pick(word == 1 ? floats_ : ints_)}, {list, index}, access);
        }
    }

    void global_step() {
        const size_t global = below(2);
        const ir::Immediate which = {static_cast<int64_t>(global)};
        if (below(2) == 0)
            return code_.add(Op::StoreGlobal, {}, {any_of(around_.module.globals[global])}, which);
        code_.add(Op::LoadGlobal, {pick(global == 0 ? ints_ : floats_)}, {}, which);
    }

    void rare_error() {
        const ir::BlockId wrong = code_.add_block(), right = code_.add_block();
        code_.branch(code_.compare(ir::Condition::Equal, small(), code_.integer(500)), wrong, right);
        code_.enter(wrong);
        code_.add(Op::CallBuiltin, {}, {any_int()}, around_.refuse);
        code_.finish_block(Op::Unreachable);
        code_.enter(right);
    }

    void call_step() {
        const size_t callees = around_.module.functions.size() - 1 - id_;
        Registers operands, results;
        if (callees == 0 || below(2) == 0) {
            results = {code_.add_register(WordKind::Float), code_.add_register(WordKind::Float)};
            code_.add(Op::CallBuiltin, results, {any_int(), any_float()}, around_.mix);
        } else {
            const size_t id = id_ + 1 + below(callees);
            const ir::Function& callee = around_.module.functions[id];
            for (const Register parameter : callee.parameters)
                operands.push_back(any_of(callee.registers[parameter]));
            for (const WordKind kind : callee.results) results.push_back(code_.add_register(kind));
            code_.add(Op::Call, results, operands, {static_cast<int64_t>(id)});
        }
        for (const Register result : results)
            if (below(4) != 0)
                code_.move(pick(code_.kind_of(result) == WordKind::Float ? floats_ : ints_), result);
    }

    /// Makes a cycle of moves for some edge to undo.
    void rotate(const Registers& variables) {
        const Register a = pick(variables), b = pick(variables), c = pick(variables);
        const Register kept = code_.make(Op::Move, {a}, {}, code_.kind_of(a));
        code_.move(a, b);
        code_.move(b, c);
        code_.move(c, kept);
    }

    Register test() {
        const Registers a = pick(decimals_), b = pick(decimals_);
        switch (below(6)) {
            case 0: return code_.make(Op::FCompare, {any_float(), any_float()}, condition());
            case 1: return code_.make(Op::DecCompare, {a[0], a[1], b[0], b[1]}, condition());
            case 2: return any_int();
            default: return code_.make(Op::Compare, {any_int(), any_int()}, condition());
        }
    }

    void choice(int depth) {
        const ir::BlockId yes = code_.add_block(), after = code_.add_block();
        const ir::BlockId no = below(2) == 0 ? after : code_.add_block();
        code_.branch(test(), yes, no);
        code_.enter(yes);
        statements(depth);
        code_.jump(!exits_.empty() && below(4) == 0 ? pick(exits_) : after);
        if (no != after) {
            code_.enter(no);
            statements(depth);
            code_.jump(after);
        }
        code_.enter(after);
    }

    /// Tested at its top or at its bottom. Its body may break out of it or of an outer loop.
    void loop(int depth) {
        const Register turns = code_.integer(static_cast<int64_t>(1 + below(3)));
        const ir::BlockId top = code_.add_block(), after = code_.add_block();
        const auto count_down = [&](ir::BlockId again) {
            code_.add(Op::WrapAdd, {turns}, {turns, code_.integer(-1)});
            code_.branch(code_.compare(ir::Condition::GreaterEqual, turns, code_.integer(0)), again, after);
        };
        const bool tests_first = below(2) == 0;
        code_.jump(top);
        code_.enter(top);
        exits_.push_back(after);
        if (tests_first) {
            const ir::BlockId body = code_.add_block();
            count_down(body);
            code_.enter(body);
            exits_.push_back(top);
        }
        statements(depth);
        exits_.resize(exits_.size() - (tests_first ? 2 : 1));
        if (tests_first)
            code_.jump(top);
        else
            count_down(top);
        code_.enter(after);
    }

    Surroundings& around_;
    ir::FunctionId id_;
    Writing code_;
    Registers ints_, floats_, lists_;
    std::vector<Registers> decimals_;
    std::vector<ir::BlockId> exits_;
};

using RandomPrograms = BothBackends;

TEST_F(RandomPrograms, RunAlike) {
    const ir::Type* element =
        types.make_struct("Element", {{"a", types.integer}, {"b", types.floating}, {"c", types.integer}});
    constexpr unsigned programs = 300;
    // With --gtest_shuffle, each --gtest_repeat runs other programs.
    const int shuffle = GTEST_FLAG_GET(shuffle) ? testing::UnitTest::GetInstance()->random_seed() : 0;
    unsigned finished = 0;
    for (unsigned seed = shuffle * programs; seed < (shuffle + 1) * programs && !HasFailure(); ++seed) {
        SCOPED_TRACE(seed);
        std::mt19937 random(seed);
        ir::Module module;
        if (seed % 2 == 0) module.globals = {WordKind::Int, WordKind::Float};
        Surroundings around{module, random, types.list(element),
                            add_builtin(module, mix, {types.integer, types.floating}, types.vec2),
                            add_builtin(module, refuse, {types.integer}, types.nothing)};
        for (ir::FunctionId id = 1 + random() % 3; id-- > 0;) RandomFunction(around, id);

        const std::string seen = agreed(load(module));
        EXPECT_EQ(seen.find("leaked"), std::string::npos);
        if (seen.find(" at ") == std::string::npos) ++finished;
        EXPECT_EQ(agreed(load(module, true)), seen);
    }
    EXPECT_GT(finished, programs / 2) << "most programs should run to their end";
    EXPECT_LT(finished, programs) << "some should fault";
}

}  // namespace
}  // namespace rk::native
