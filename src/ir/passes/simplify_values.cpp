#include <algorithm>
#include <bit>

#include "ir/arithmetic.h"
#include "ir/liveness.h"
#include "ir/passes/knowledge.h"
#include "ir/passes/passes.h"
#include "values/decimal.h"

namespace rk::ir {
namespace {

Expression comparison(Condition condition, ValueId left, ValueId right) {
    if (condition == Condition::Greater || condition == Condition::GreaterEqual)
        return comparison(mirrored(condition), right, left);
    return {Op::Compare, static_cast<int64_t>(condition), {left, right}};
}

Expression loading(Access access, ValueId object, ValueId index, WordKind kind) {
    return {Op::Load, std::bit_cast<int64_t>(access), {object, index, static_cast<ValueId>(kind)}};
}

/// Rewrites each block from what Knowledge can tell. An operation that might fault keeps the order of its
/// operands, which its error shows.
class ValueSimplifier {
public:
    ValueSimplifier(Function& function, const GlobalEffects& effects)
        : function_(function),
          effects_(effects),
          flow_(function),
          known_(function, flow_),
          tests_(function.blocks.size()) {}

    void run() {
        for (block_ = 0; block_ < function_.blocks.size(); ++block_) {
            known_.enter(block_);
            if (flow_.is_loop_header(block_)) forget_what_loop_changes();
            if (flow_.predecessors(block_).size() == 1) learn_from_branch(flow_.predecessors(block_)[0]);
            output_.clear();
            for (const Instruction& instruction : function_.blocks[block_].instructions) visit(instruction);
            function_.blocks[block_].instructions = output_;
        }

        output_.clear();
        std::vector<Instruction>& entry = function_.blocks[0].instructions;
        for (const auto& [constant, holder] : constant_registers_)
            output_.push_back(
                make_instruction(function_, entry[0].site, Op::Const, {holder}, {}, {constant.second}));
        entry.insert(entry.begin(), output_.begin(), output_.end());
    }

private:
    /// What a block's Branch is decided by.
    struct Test {
        ValueId flag = no_value;
        ValueId compared = no_value;  ///< the result of the block's last Compare
        Condition condition = Condition::Equal;
        ValueId left = no_value, right = no_value;
    };

    void forget_what_loop_changes() {
        GlobalEffects::Set globals = 0;
        for (BlockId block = block_; block < flow_.loop_end(block_); ++block) {
            for (const Instruction& instruction : function_.blocks[block].instructions) {
                globals |= effects_.written_by(instruction);
                note_sharing(instruction);
                if (changes_in_place(function_, instruction))
                    known_.renew(function_.operands_of(instruction)[0]);
                if (instruction.op == Op::Unique && changes_in_place(function_, instruction)) continue;
                for (const Register result : function_.results_of(instruction))
                    if (known_.has_met(result)) known_.forget(result);
            }
        }
        forget_globals(globals);
    }

    void forget_globals(GlobalEffects::Set globals) {
        GlobalEffects::for_each_bit(globals, [&](size_t bit) { ++global_versions_[bit]; });
    }

    /// Any use of a Ref but a look inside its object may make another reference to it.
    void note_sharing(const Instruction& instruction) {
        const bool looks_inside =
            info(instruction.op).operands.starts_with('r') || changes_in_place(function_, instruction);
        for (const Register operand : function_.operands_of(instruction).subspan(looks_inside))
            if (is_ref(function_, operand) && !is_constant_register(operand))
                known_.set_sole_owner(operand, false);
    }

    void learn_from_branch(BlockId from) {
        const Instruction& branch = function_.blocks[from].instructions.back();
        if (branch.op != Op::Branch) return;
        const Test& test = tests_[from];
        const bool is_true = branch.immediate.targets[0] == block_;
        known_.restrict(test.flag, narrow(is_true ? Condition::NotEqual : Condition::Equal,
                                          known_.range_of(test.flag), {0, 0}));
        if (test.flag != test.compared) return;
        const Condition condition = is_true ? test.condition : negated(test.condition);
        const Range left = known_.range_of(test.left), right = known_.range_of(test.right);
        known_.restrict(test.left, narrow(condition, left, right));
        known_.restrict(test.right, narrow(mirrored(condition), right, left));
    }

    void visit(const Instruction& instruction) {
        now_ = instruction;
        const bool is_in_place = changes_in_place(function_, now_);
        read_operands(is_in_place);
        note_sharing(now_);
        forget_globals(effects_.written_by(now_));
        switch (now_.op) {
            case Op::Const: return become_constant(static_cast<Word>(now_.immediate.value));
            case Op::Move: return move(result(), function_.operands_of(now_)[0], values_[0]);
            case Op::Compare: return compare();
            case Op::Length: return reuse({known_.length_of(values_[0])});
            case Op::CheckIndex: return check_index();
            case Op::CheckCell:
                return compute({Op::CheckCell, 0, {known_.length_of(values_[0]), values_[1], values_[2]}});
            case Op::Load:
                return compute(
                    loading(now_.immediate.access, values_[0], values_[1], function_.registers[result()]));
            case Op::LoadGlobal: return compute(loading_global());
            case Op::Branch: return branch();
            case Op::New:
            case Op::Unique:
            case Op::Append: return own();
            case Op::Take:
            case Op::Store:
            case Op::StoreGlobal: return change_memory();
            default: break;
        }
        const OpInfo& op = info(now_.op);
        if (op.has(Writes) || op.has(Ends)) return keep();
        if (op.results == "i" && op.operands == "ii") return integer_arithmetic();
        if (!fold()) compute(as_expression());
    }

    /// Fills values_ and ranges_, and replaces each operand by a constant or by the first register to hold
    /// it.
    void read_operands(bool is_in_place) {
        for (size_t i = 0; i < now_.operand_count; ++i) {
            Register& operand = function_.operands_of(now_)[i];
            ValueId value = known_.value_of(operand);
            const Range range = known_.range_of(value);
            if (i == 0 && is_in_place) {
                // It is this very register's object that changes.
            } else if (range.is_constant()) {
                value = known_.constant(function_.registers[operand], static_cast<Word>(range.low));
                operand = constant_register(function_.registers[operand], range.low);
            } else if (const Register holder = known_.holder_of(value); holder != no_register) {
                operand = holder;
            } else {
                known_.set_holder(value, operand);
            }
            if (i >= values_.size()) continue;
            values_[i] = value;
            ranges_[i] = range;
        }
    }

    Register constant_register(WordKind kind, int64_t bits) {
        const auto [entry, is_new] = constant_registers_.try_emplace({kind, bits});
        if (is_new) entry->second = add_register(function_, kind);
        return entry->second;
    }
    bool is_constant_register(Register subject) const { return subject >= usage_.size(); }

    Register result(size_t index = 0) const { return function_.results_of(now_)[index]; }

    Expression as_expression() const {
        const ImmediateKind kind = info(now_.op).immediate;
        Expression expression = {now_.op};
        if (kind != ImmediateKind::None)
            expression.detail = kind == ImmediateKind::Condition
                                    ? static_cast<int64_t>(now_.immediate.condition)
                                    : now_.immediate.value;
        std::copy_n(values_.begin(), now_.operand_count, expression.operands.begin());
        return expression;
    }

    Expression loading_global() const {
        return {Op::LoadGlobal,
                now_.immediate.value,
                {global_versions_[GlobalEffects::bit_of(now_.immediate.value)]}};
    }

    void keep() {
        output_.push_back(now_);
        for (const Register each : function_.results_of(now_)) known_.forget(each);
    }

    void move(Register target, Register source, ValueId value) {
        if (target == source) return;
        output_.push_back(now_.op == Op::Move
                              ? now_
                              : make_instruction(function_, now_.site, Op::Move, {target}, {source}));
        known_.write(target, value);
        // A variable outlasts the temporary that it is set from, and the two can then be coalesced.
        if (usage_[target].writes > 1 && !is_constant_register(source) && usage_[source].writes == 1)
            known_.set_holder(value, target);
    }

    void become_constant(Word bits, size_t index = 0) {
        const Register target = result(index);
        output_.push_back(now_.op == Op::Const ? now_
                                               : make_instruction(function_, now_.site, Op::Const, {target},
                                                                  {}, {static_cast<int64_t>(bits)}));
        known_.write(target, known_.constant(function_.registers[target], bits));
    }

    void become_operand(size_t index) { move(result(), function_.operands_of(now_)[index], values_[index]); }

    /// The instruction gives values that are known already. It stays only if no register has them.
    void reuse(Results values) {
        if (now_.result_count == 0) return;
        if (const Range range = known_.range_of(values[0]); now_.result_count == 1 && range.is_constant())
            return become_constant(static_cast<Word>(range.low));
        // A test is cheaper to repeat beside its branch than to keep.
        const Register holders[] = {known_.holder_of(values[0]),
                                    known_.holder_of(values[now_.result_count - 1])};
        const bool can_move = !is_test(now_) && holders[0] != no_register && holders[1] != no_register &&
                              (now_.result_count == 1 || holders[1] != result());
        if (!can_move) output_.push_back(now_);
        for (size_t i = 0; i < now_.result_count; ++i) {
            if (can_move) {
                move(result(i), holders[i], values[i]);
            } else {
                known_.write(result(i), values[i]);
                known_.set_holder(values[i], result(i));
            }
        }
    }

    void compute(const Expression& expression, Range range = {}) {
        if (const std::optional<Results> earlier = known_.find(expression)) return reuse(*earlier);
        output_.push_back(now_);
        Results values = {};
        for (size_t i = 0; i < now_.result_count; ++i)
            known_.write(result(i), values[i] = known_.new_value(range));
        known_.remember(expression, values);
    }

    /// Computes an operation on constants now, unless it faults.
    bool fold() {
        for (size_t i = 0; i < now_.operand_count; ++i)
            if (!ranges_[i].is_constant()) return false;
        const auto floating = [&](size_t index) { return std::bit_cast<double>(ranges_[index].low); };
        const auto decimal = [&](size_t index) {
            return Decimal::from_words(ranges_[index].low, ranges_[index + 1].low);
        };
        const auto give = [&](auto value) {
            if constexpr (std::is_same_v<decltype(value), Decimal>) {
                become_constant(value.low());
                become_constant(value.high(), 1);
            } else {
                become_constant(std::bit_cast<Word>(value));
            }
            return true;
        };
        int64_t whole;
        double real;
        Decimal exact;
        switch (now_.op) {
            case Op::Neg:
                return compute_integer(Op::Neg, now_.immediate.value, ranges_[0].low, 0, whole) &&
                       give(whole);
            case Op::FCompare: return give(Word{holds(now_.immediate.condition, floating(0), floating(1))});
            case Op::IntToFloat: return give(static_cast<double>(ranges_[0].low));
            case Op::FloatToInt: return truncate(floating(0), whole) && give(whole);
            case Op::IntToDec: return give(Decimal::from_int(ranges_[0].low));
            case Op::DecAdd:
                return !__builtin_add_overflow(decimal(0).units, decimal(2).units, &exact.units) &&
                       give(exact);
            case Op::DecSub:
                return !__builtin_sub_overflow(decimal(0).units, decimal(2).units, &exact.units) &&
                       give(exact);
            case Op::DecMul: return try_multiply(decimal(0), decimal(2), exact) && give(exact);
            case Op::DecDiv: return try_divide(decimal(0), decimal(2), exact) && give(exact);
            case Op::DecDivInt: return try_divide(decimal(0), ranges_[2].low, exact) && give(exact);
            case Op::IsNull: return give(Word{1});
            default:
                return info(now_.op).results == "f" &&
                       compute_float(now_.op, floating(0), floating(1), real) && give(real);
        }
    }

    void integer_arithmetic() {
        const Op op = now_.op;
        const int64_t width = info(op).immediate == ImmediateKind::Width ? now_.immediate.value : 64;
        const Range a = ranges_[0], b = ranges_[1];
        if (int64_t whole;
            a.is_constant() && b.is_constant() && compute_integer(op, width, a.low, b.low, whole))
            return become_constant(static_cast<Word>(whole));
        const bool adds = op == Op::Add || op == Op::WrapAdd;
        if ((adds && a.is(0)) || (op == Op::Mul && a.is(1))) return become_operand(1);
        if (((adds || op == Op::Sub) && b.is(0)) || (op == Op::Mul && b.is(1))) return become_operand(0);

        const RangeResult outcome = compute_range(op, width, a, b);
        const auto weaken = [&](Op cheaper, int64_t constant) {
            now_.op = cheaper;
            function_.operands_of(now_)[1] = constant_register(WordKind::Int, constant);
            values_[1] = known_.constant(WordKind::Int, static_cast<Word>(constant));
        };
        const bool is_modulo = op == Op::FloorMod || (op == Op::Rem && a.low >= 0);
        const Expression as_written = as_expression();
        if (op == Op::Add && !outcome.may_overflow)
            now_.op = Op::WrapAdd;
        else if (op == Op::Sub && !outcome.may_overflow && b.is_constant() && b.low != INT64_MIN)
            weaken(Op::WrapAdd, -b.low);
        else if (is_modulo && b.is_constant() && b.low > 0 && std::has_single_bit(static_cast<Word>(b.low)))
            weaken(Op::And, b.low - 1);
        else if ((op == Op::FloorDiv || op == Op::FloorMod) && a.low >= 0 && b.low > 0)
            now_.op = op == Op::FloorDiv ? Op::Div : Op::Rem;
        compute(as_written, outcome.range);
    }

    std::optional<bool> decide_values(Condition condition, ValueId left, ValueId right) {
        if (left == right) return holds(condition, 0, 0);
        for (const bool as_asked : {true, false})
            if (const auto earlier =
                    known_.find(comparison(as_asked ? condition : negated(condition), left, right)))
                if (const Range flag = known_.range_of((*earlier)[0]); flag.is_constant())
                    return flag.is(1) == as_asked;
        return decide(condition, known_.range_of(left), known_.range_of(right));
    }

    void compare() {
        const Condition condition = now_.immediate.condition;
        if (const std::optional<bool> outcome = decide_values(condition, values_[0], values_[1]))
            return become_constant(*outcome);
        if (condition == Condition::NotEqual && ranges_[1].is(0) && ranges_[0].low == 0 &&
            ranges_[0].high == 1)
            return become_operand(0);
        compute(comparison(condition, values_[0], values_[1]), truth_range);
        tests_[block_] = {no_value, known_.value_of(result()), condition, values_[0], values_[1]};
    }

    void branch() {
        tests_[block_].flag = values_[0];
        const std::optional<bool> outcome = decide(Condition::NotEqual, ranges_[0], {0, 0});
        output_.push_back(outcome ? make_jump(now_.site, now_.immediate.targets[*outcome ? 0 : 1]) : now_);
    }

    void check_index() {
        const ValueId length = known_.length_of(values_[0]), index = values_[1];
        if (ranges_[1].low >= 0 && decide_values(Condition::Less, index, length) == true) return;
        compute({Op::CheckIndex, 0, {length, index}});
        known_.restrict(index, length_range);
    }

    /// New, Unique or Append.
    void own() {
        if (changes_in_place(function_, now_)) {
            if (known_.is_sole_owner(result())) return;
            output_.push_back(now_);
            known_.renew(result());
        } else {
            keep();
            if (now_.op != Op::Append)
                known_.set_length(known_.value_of(result()),
                                  now_.op == Op::New ? values_[0] : known_.length_of(values_[0]));
        }
        known_.set_sole_owner(result(), true);
    }

    /// Take, Store or StoreGlobal. A stored Ref is not reused, which would keep it live and so share its
    /// object.
    void change_memory() {
        const Register object = function_.operands_of(now_)[0];
        const WordKind stored = function_.registers[function_.operands_of(now_).back()];
        if (now_.op != Op::StoreGlobal) known_.renew(object);
        keep();
        if (now_.op == Op::Take || stored == WordKind::Ref) return;
        if (now_.op == Op::StoreGlobal)
            known_.remember(loading_global(), {values_[0]});
        else
            known_.remember(loading(now_.immediate.access, known_.value_of(object), values_[1], stored),
                            {values_[2]});
    }

    Function& function_;
    const GlobalEffects& effects_;
    const Flow flow_;
    const std::vector<Usage> usage_ = count_usage(function_);
    Knowledge known_;
    std::vector<Test> tests_;  ///< by block
    uint32_t global_versions_[GlobalEffects::bits] = {};

    std::map<std::pair<WordKind, int64_t>, Register> constant_registers_;
    BlockId block_ = 0;
    std::vector<Instruction> output_;

    // The instruction in hand, and its first operands.
    Instruction now_ = {};
    std::array<ValueId, 4> values_ = {};
    std::array<Range, 4> ranges_;
};

}  // namespace

void simplify_values(Function& function, const GlobalEffects& effects) {
    ValueSimplifier(function, effects).run();
}

}  // namespace rk::ir
