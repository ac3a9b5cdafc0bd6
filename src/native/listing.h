#pragma once

#include <deque>
#include <memory>
#include <unordered_map>

#include "native/machine.h"
#include "native/program.h"

namespace rk::native {

struct Move {
    Operand target;
    Operand source;
};

/// A module's machine code as it is written. The instructions of the current function wait here until
/// assemble(), since its frame's size and the order of its blocks are settled last.
class Listing {
public:
    /// A run of waiting instructions.
    struct Piece {
        uint32_t begin = 0;
        uint32_t end = 0;
    };

    explicit Listing(bool keeps_text);
    ~Listing();

    /// The name shows in the text.
    Label new_label(std::string_view name = {});
    /// A word among the constants that follow the code.
    x86::Mem constant(Word bits, std::string_view name = {});
    x86::Mem float_constant(Word bits);

    void emit(InstId id, const Operand& first = {}, const Operand& second = {}) {
        lines_->push_back({id, std::nullopt, first, second});
    }
    void emit(InstId id, const Operand& first, const Operand& second, int32_t third) {
        lines_->push_back({id, third, first, second});
    }
    void bind(const Label& label) { emit(bind_id, label); }
    void align(uint32_t bytes) { emit(align_id, Imm(bytes)); }
    /// A comment in the text. Its characters must last until assemble().
    void remark(std::string_view text) { emit(remark_id, Imm(text.data()), Imm(text.size())); }
    void jump(const Label& target) { emit(kIdJmp, target); }
    void jump_if(CondCode condition, const Label& target) { emit(jccFromCond(condition), target); }
    /// A call that the unwinder may meet. assemble() adds the frame's size to the point's `frame_words`.
    void call(const Operand& target, ReturnPoint point);

    /// Copies a word between any two places, or from any immediate. It leaves the flags alone.
    void move(const Operand& target, const Operand& source);
    /// Makes the moves as if at once. No target in memory may be a source too.
    void move_together(std::vector<Move> moves);

    /// Puts what `write` emits after the function, and gives its label. Calls of this do not nest.
    template <typename Write>
    Label out_of_line(Write write) {
        const Label start = new_label();
        lines_ = &out_of_line_;
        bind(start);
        write();
        lines_ = &in_line_;
        return start;
    }

    /// How many lines have been emitted in line.
    size_t mark() const { return in_line_.size(); }
    /// Whether a general register is sure to hold what it held at a recent mark.
    bool is_unchanged_since(size_t mark, const x86::Gp& subject) const;
    /// Whether the last instruction has left the flags as testing this register would.
    bool has_just_tested(const Operand& subject) const;

    /// What was emitted in line since the last cut.
    Piece cut();
    /// Ends a function: encodes the pieces in this order, and then what was put out of line.
    void assemble(std::span<const Piece> pieces, uint32_t frame_words);

    // One of these ends the module.
    void install(Program& program);
    std::string text();

private:
    struct Line {
        InstId id;
        std::optional<int32_t> number;  ///< a third operand; of a call, its return point
        Operand first, second;
    };
    /// Lines that are not instructions.
    enum : InstId { bind_id = _kIdCount, align_id, remark_id };
    struct Encoder;

    void encode(const Line& line, uint32_t frame_words);
    void finish();

    std::unique_ptr<Encoder> encoder_;
    std::deque<Line> in_line_, out_of_line_;
    std::deque<Line>* lines_ = &in_line_;
    uint32_t last_cut_ = 0;
    std::vector<ReturnPoint> waiting_points_, return_points_;
    std::vector<std::pair<Label, Word>> constants_;
    std::unordered_map<Word, Label> constant_labels_;
};

}  // namespace rk::native
