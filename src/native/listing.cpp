#include "native/listing.h"

#include <asmjit/x86/x86assembler.h>

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <stdexcept>
#include <utility>

namespace rk::native {

struct Listing::Encoder : asmjit::ErrorHandler {
    /// asmjit is built without exceptions, so its first complaint waits for check().
    void handleError(asmjit::Error code, const char* message, asmjit::BaseEmitter* /*origin*/) override {
        if (error != asmjit::kErrorOk) return;
        error = code;
        complaint = message;
    }

    void check(asmjit::Error code) {
        if (code != asmjit::kErrorOk) handleError(code, asmjit::DebugUtils::errorAsString(code), nullptr);
        if (error == asmjit::kErrorOutOfMemory) throw std::bad_alloc();
        if (error != asmjit::kErrorOk) throw std::logic_error("cannot encode machine code: " + complaint);
    }

    asmjit::Error error = asmjit::kErrorOk;
    std::string complaint;
    asmjit::StringLogger logger;
    asmjit::CodeHolder code;
    x86::Assembler assembler;
};

Listing::Listing(bool keeps_text) : encoder_(std::make_unique<Encoder>()) {
    encoder_->check(encoder_->code.init(asmjit::Environment::host()));
    encoder_->code.setErrorHandler(encoder_.get());
    if (keeps_text) {
        encoder_->logger.setIndentation(asmjit::FormatIndentationGroup::kCode, 4);
        encoder_->code.setLogger(&encoder_->logger);
    }
    encoder_->check(encoder_->code.attach(&encoder_->assembler));
    encoder_->assembler.addEncodingOptions(asmjit::EncodingOptions::kOptimizedAlign |
                                           asmjit::EncodingOptions::kOptimizeForSize);
}

Listing::~Listing() = default;

Label Listing::new_label(std::string_view name) {
    x86::Assembler& assembler = encoder_->assembler;
    if (name.empty() || !assembler.hasLogger()) return assembler.newLabel();
    name = name.substr(0, asmjit::Globals::kMaxLabelNameSize);
    return assembler.newNamedLabel(name.data(), name.size(), asmjit::LabelType::kAnonymous);
}

x86::Mem Listing::constant(Word bits, std::string_view name) {
    const auto [entry, is_new] = constant_labels_.try_emplace(bits);
    if (is_new) {
        entry->second = new_label(name);
        constants_.emplace_back(entry->second, bits);
    }
    return x86::qword_ptr(entry->second);
}

x86::Mem Listing::float_constant(Word bits) {
    return constant(bits,
                    encoder_->assembler.hasLogger() ? fmt::format("{}", std::bit_cast<double>(bits)) : "");
}

void Listing::call(const Operand& target, ReturnPoint point) {
    emit(kIdCall, target, {}, static_cast<int32_t>(waiting_points_.size()));
    waiting_points_.push_back(point);
}

void Listing::move(const Operand& target, const Operand& source) {
    if (target == source) return;
    const bool from_float = x86::Reg::isXmm(source);
    if (x86::Reg::isXmm(target)) {
        if (!source.isImm())
            emit(from_float ? kIdMovaps : source.isMem() ? kIdMovsd : kIdMovq, target, source);
        else if (const auto bits = source.as<Imm>().valueAs<Word>(); bits != 0)
            emit(kIdMovsd, target, float_constant(bits));
        else
            emit(kIdXorps, target, target);
    } else if (from_float) {
        emit(kIdMovq, target, source);
    } else if (target.isMem() && (source.isMem() || (source.isImm() && !source.as<Imm>().isInt32()))) {
        emit(kIdMov, scratch, source);
        emit(kIdMov, target, scratch);
    } else {
        emit(kIdMov, target, source);
    }
}

void Listing::move_together(std::vector<Move> moves) {
    std::erase_if(moves, [&](const Move& each) {
        if (each.target.isMem()) move(each.target, each.source);
        return each.target.isMem() || each.target == each.source;
    });

    std::array<uint8_t, register_count + 1> readers{};
    for (const Move& each : moves) ++readers[id_of(each.source)];
    while (!moves.empty()) {
        auto next = std::find_if(moves.begin(), moves.end(),
                                 [&](const Move& each) { return readers[id_of(each.target)] == 0; });
        if (next == moves.end()) {
            // Only cycles are left. Setting one register aside opens its cycle.
            next = moves.begin();
            const Operand blocked = next->target;
            const Operand aside = x86::Reg::isXmm(blocked) ? Operand(float_scratch) : Operand(scratch);
            move(aside, blocked);
            for (Move& each : moves)
                if (each.source == blocked) each.source = aside;
        }
        move(next->target, next->source);
        --readers[id_of(next->source)];
        moves.erase(next);
    }
}

bool Listing::is_unchanged_since(size_t mark, const x86::Gp& subject) const {
    constexpr size_t furthest_back = 64;
    const auto may_change = [&](const Line& line) {
        // Other paths come in at a label, and the rest write registers that they do not name.
        if (line.id == bind_id || line.id == kIdCall || line.id == kIdMul || line.id == kIdIdiv) return true;
        return (line.id == kIdImul && line.second.isNone()) || id_of(line.first) == id_of(subject);
    };
    return in_line_.size() - mark <= furthest_back &&
           std::none_of(in_line_.begin() + static_cast<ptrdiff_t>(mark), in_line_.end(), may_change);
}

bool Listing::has_just_tested(const Operand& subject) const {
    const Line& last = in_line_.back();
    return (last.id == kIdAnd || last.id == kIdOr) && last.first == subject;
}

Listing::Piece Listing::cut() {
    const auto end = static_cast<uint32_t>(in_line_.size());
    return {std::exchange(last_cut_, end), end};
}

void Listing::assemble(std::span<const Piece> pieces, uint32_t frame_words) {
    for (const Piece& piece : pieces)
        for (uint32_t line = piece.begin; line < piece.end; ++line) encode(in_line_[line], frame_words);
    for (const Line& line : out_of_line_) encode(line, frame_words);
    in_line_.clear();
    out_of_line_.clear();
    waiting_points_.clear();
    last_cut_ = 0;
}

void Listing::encode(const Line& line, uint32_t frame_words) {
    x86::Assembler& assembler = encoder_->assembler;
    const Operand& first = line.first;
    if (line.id == bind_id) {
        assembler.bind(first.as<Label>());
    } else if (line.id == align_id) {
        assembler.align(asmjit::AlignMode::kCode, first.as<Imm>().valueAs<uint32_t>());
    } else if (line.id == remark_id) {
        if (assembler.hasLogger())
            assembler.commentf("    ; %.*s", line.second.as<Imm>().valueAs<int>(),
                               std::bit_cast<const char*>(first.as<Imm>().value()));
    } else if (line.id == kIdCall && line.number) {
        assembler.emit(kIdCall, first);
        ReturnPoint& point = return_points_.emplace_back(waiting_points_[*line.number]);
        point.offset = static_cast<uint32_t>(assembler.offset());
        if (point.instruction != nullptr) point.frame_words += frame_words;
    } else {
        assembler.emit(line.id, first, line.second, line.number ? Operand(Imm(*line.number)) : Operand());
    }
}

void Listing::finish() {
    x86::Assembler& assembler = encoder_->assembler;
    assembler.align(asmjit::AlignMode::kData, word_bytes);
    for (const auto& [label, bits] : constants_) {
        assembler.bind(label);
        assembler.embedUInt64(bits);
    }
    encoder_->check(encoder_->code.hasUnresolvedLinks() ? asmjit::kErrorInvalidLabel : asmjit::kErrorOk);
}

void Listing::install(Program& program) {
    finish();
    // All references within the code are relative, so it runs wherever it is put.
    const asmjit::CodeBuffer& buffer = encoder_->code.textSection()->buffer();
    std::copy_n(buffer.data(), buffer.size(), program.code.allocate(buffer.size()).data());
    program.code.seal();
    program.return_points = std::move(return_points_);
}

std::string Listing::text() {
    finish();
    return {encoder_->logger.data(), encoder_->logger.dataSize()};
}

}  // namespace rk::native
