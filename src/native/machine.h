#pragma once

#include <asmjit/core.h>
#include <asmjit/x86/x86globals.h>
#include <asmjit/x86/x86operand.h>

#include <bit>
#include <concepts>

#include "ir/module.h"

/// The machine's registers, and what each is for.
namespace rk::native {

namespace x86 = asmjit::x86;
using namespace x86::Inst;  // kIdAdd, kIdMov and the other instructions
using asmjit::Imm;
using asmjit::InstId;
using asmjit::Label;
using asmjit::Operand;
using x86::CondCode;

using ir::BlockId;
using ir::Op;
using ir::Word;
using ir::WordKind;

/// What a register of the IR holds. "Register" alone means one of the machine's here.
using Value = ir::Register;

/// 0 to 15 are the general registers in their hardware order, and 16 to 31 are xmm0 to xmm15.
using RegisterId = uint8_t;
using RegisterSet = uint32_t;

constexpr RegisterId register_count = 32;
constexpr RegisterId no_register = register_count;
constexpr RegisterId first_float_register = 16;

constexpr RegisterSet only(RegisterId id) {
    return id == no_register ? 0 : RegisterSet{1} << id;
}

template <std::derived_from<x86::Gp>... Registers>
constexpr RegisterSet set_of(const Registers&... registers) {
    return (only(static_cast<RegisterId>(registers.id())) | ...);
}

constexpr RegisterId first_of(RegisterSet set) {
    return static_cast<RegisterId>(std::countr_zero(set));
}

template <typename Visit>
void for_each_register(RegisterSet set, Visit visit) {
    for (; set != 0; set &= set - 1) visit(first_of(set));
}

/// These hold nothing from one operation of the IR to the next, so any may use them.
inline constexpr x86::Gpq scratch = x86::r11;
inline constexpr x86::Xmm float_scratch = x86::xmm15;
/// Points at Guard::stack_limit.
inline constexpr x86::Gpq stack_limit_pointer = x86::r15;
/// Points at the globals, in a module that has any.
inline constexpr x86::Gpq globals_pointer = x86::r14;

constexpr RegisterSet general_registers = 0xffff & ~set_of(x86::rsp, scratch, stack_limit_pointer);
constexpr RegisterSet float_registers = 0x7fff0000;
/// C++ functions preserve these. Ours preserve none.
constexpr RegisterSet kept_by_cpp = set_of(x86::rbx, x86::rbp, x86::r12, x86::r13, x86::r14);
/// Division and double-width multiplication work in these.
constexpr RegisterSet wide_registers = set_of(x86::rax, x86::rdx);

constexpr RegisterSet registers_for(WordKind kind) {
    return kind == WordKind::Float ? float_registers : general_registers;
}

inline Operand machine_register(RegisterId id) {
    if (id < first_float_register) return x86::gpq(id);
    return x86::xmm(id - first_float_register);
}

inline RegisterId id_of(const Operand& operand) {
    if (!operand.isReg()) return no_register;
    return static_cast<RegisterId>(operand.id() + (x86::Reg::isXmm(operand) ? first_float_register : 0));
}

constexpr int32_t word_bytes = sizeof(Word);

inline x86::Mem word_at(const Operand& base, size_t bytes) {
    return x86::qword_ptr(base.as<x86::Gp>(), static_cast<int32_t>(bytes));
}

inline x86::Mem stack_word(size_t index) {
    return word_at(x86::rsp, index * word_bytes);
}

/// The low 32 bits of a general register or of a word in memory.
inline Operand low_half(Operand operand) {
    if (operand.isReg()) return operand.as<x86::Gp>().r32();
    if (operand.isMem()) operand.as<x86::Mem>().setSize(4);
    return operand;
}

/// Most instructions take no wider an immediate.
constexpr bool fits_32_bits(int64_t value) {
    return value == static_cast<int32_t>(value);
}

/// Says where each argument of a call goes, in turn; or each result, for they travel alike. The first eight
/// floats and eight other words go in registers, and the rest at the bottom of the caller's frame.
class Convention {
public:
    /// `first_stack_word` is 0 for the caller, and lies above the return address for the callee.
    explicit Convention(size_t first_stack_word = 0) : stack_words_(first_stack_word) {}

    Operand next(WordKind kind) {
        constexpr x86::Gpq general[in_registers] = {x86::rdi, x86::rsi, x86::rcx, x86::r8,
                                                    x86::r9,  x86::r10, x86::rdx, x86::rax};
        if (kind == WordKind::Float && floats_ < in_registers) return x86::xmm(floats_++);
        if (kind != WordKind::Float && others_ < in_registers) return general[others_++];
        return stack_word(stack_words_++);
    }

    /// No fewer than the stack words that a list of this length takes.
    static size_t most_stack_words(size_t length) {
        return length > in_registers ? length - in_registers : 0;
    }

private:
    static constexpr uint32_t in_registers = 8;

    uint32_t floats_ = 0;
    uint32_t others_ = 0;
    size_t stack_words_;
};

/// Where a C++ function takes its arguments.
inline constexpr x86::Gpq cpp_arguments[] = {x86::rdi, x86::rsi, x86::rdx, x86::rcx, x86::r8, x86::r9};

}  // namespace rk::native
