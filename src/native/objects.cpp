// Heap objects and globals. Only allocating and freeing leave the machine code.

#include "native/function_compiler.h"

namespace rk::native {
namespace {

using runtime::Object;

x86::Mem references_of(const Operand& object) {
    return word_at(object, offsetof(Object, references));
}

x86::Mem length_of(const Operand& object) {
    return word_at(object, offsetof(Object, length));
}

x86::Mem payload_word(const Operand& object, size_t index) {
    return word_at(object, sizeof(Object) + index * word_bytes);
}

}  // namespace

void FunctionCompiler::make_list() {
    registers_.prepare_call(clobbered_by(Op::New), {{cpp_arguments[0], shared_.runner_address},
                                                    {cpp_arguments[1], Imm(immediate().type)},
                                                    {cpp_arguments[2], registers_.place(0)}});
    shared_.call_cpp(&Runner::make_list, "make_list");
    calls_cpp_ = true;
    code_.emit(kIdTest, x86::rax, x86::rax);
    code_.jump_if(CondCode::kZero, failure());
    registers_.receive(0, x86::rax);
}

void FunctionCompiler::make_unique() {
    const Operand object = registers_.overwrite(0, 0);
    const Label done = code_.new_label(), failed = failure();
    code_.emit(kIdCmp, references_of(object), Imm(1));
    code_.jump_if(CondCode::kNotEqual, code_.out_of_line([&] {
        call_aside(&Runner::unique, "unique", object);
        code_.move(object, scratch);
        code_.emit(kIdTest, object, object);
        code_.jump_if(CondCode::kZero, failed);
        code_.jump(done);
    }));
    code_.bind(done);
}

void FunctionCompiler::append() {
    const Operand list = registers_.overwrite(0, 0), index = registers_.fresh(1);
    const Label done = code_.new_label(), failed = failure();
    const Label reallocate = code_.out_of_line([&] {
        call_aside(&Runner::append, "append", list);
        code_.move(list, scratch);
        code_.emit(kIdTest, list, list);
        code_.jump_if(CondCode::kZero, failed);
        code_.move(index, length_of(list));
        code_.emit(kIdSub, index, Imm(1));
        code_.jump(done);
    });
    code_.emit(kIdCmp, references_of(list), Imm(1));
    code_.jump_if(CondCode::kNotEqual, reallocate);
    code_.move(index, length_of(list));
    code_.emit(kIdCmp, index, word_at(list, offsetof(Object, capacity)));
    code_.jump_if(CondCode::kSignedGE, reallocate);
    code_.emit(kIdLea, scratch, word_at(index, 1));
    code_.move(length_of(list), scratch);
    code_.bind(done);
}

/// As an unsigned number, a negative index is past every length.
void FunctionCompiler::check_index() {
    const Operand list = registers_.in_register(0);
    const Operand index = registers_.source(1).isImm() ? registers_.source(1) : registers_.in_register(1);
    code_.emit(kIdCmp, length_of(list), index);
    code_.jump_if(CondCode::kUnsignedLE, fault());
}

void FunctionCompiler::check_cell() {
    const Operand matrix = registers_.in_register(0);
    const Operand row = registers_.in_register(1), column = registers_.in_register(2);
    const Operand cell = registers_.fresh(0);
    const Label outside = fault();
    code_.emit(kIdCmp, row, payload_word(matrix, Object::rows_word));
    code_.jump_if(CondCode::kUnsignedGE, outside);
    code_.move(cell, payload_word(matrix, Object::columns_word));
    code_.emit(kIdCmp, column, cell);
    code_.jump_if(CondCode::kUnsignedGE, outside);
    code_.emit(kIdImul, cell, row);
    code_.emit(kIdAdd, cell, column);
}

void FunctionCompiler::load(const x86::Mem& from) {
    code_.move(registers_.reuse(0), from);
}

/// In a form that can be stored without the scratch register.
Operand FunctionCompiler::value_to_store(size_t operand) {
    const std::optional<int64_t> bits = registers_.constant(operand);
    return bits && fits_32_bits(*bits) ? Imm(*bits) : registers_.in_register(operand);
}

/// The word that an access reaches.
x86::Mem FunctionCompiler::element() {
    const auto [stride, offset] = immediate().access;
    const Operand object = registers_.in_register(0);
    // Any such index times any stride fits a displacement.
    constexpr uint64_t small_index = uint64_t{1} << 16;
    if (const std::optional<int64_t> known = registers_.constant(1);
        stride == 0 || (known && static_cast<uint64_t>(*known) < small_index))
        return payload_word(object, known.value_or(0) * stride + offset);

    x86::Mem word = payload_word(object, offset);
    constexpr uint32_t times_word_bytes = 3;
    if (stride == 1) {
        word.setIndex(registers_.in_register(1).as<x86::Gp>(), times_word_bytes);
        return word;
    }
    if (!is_left(scaled_index_, 1, stride, scratch)) {
        const x86::Gp index = registers_.in_register(1).as<x86::Gp>();
        if (stride <= 9 && std::has_single_bit(stride - 1))
            code_.emit(kIdLea, scratch, x86::ptr(index, index, std::countr_zero(stride - 1)));
        else
            code_.emit(kIdImul, scratch, index, static_cast<int32_t>(stride));
    }
    scaled_index_ = leave(1, stride);
    word.setIndex(scratch, times_word_bytes);
    return word;
}

x86::Mem FunctionCompiler::global() const {
    return word_at(globals_pointer, immediate().value * word_bytes);
}

void FunctionCompiler::retain() {
    const Operand object = registers_.in_register(0);
    const Label done = code_.new_label();
    code_.emit(kIdTest, object, object);
    code_.jump_if(CondCode::kZero, done);
    code_.emit(kIdAdd, references_of(object), Imm(1));
    code_.bind(done);
}

void FunctionCompiler::release() {
    const Operand object = registers_.in_register(0);
    const Label done = code_.new_label();
    code_.emit(kIdTest, object, object);
    code_.jump_if(CondCode::kZero, done);
    code_.emit(kIdSub, references_of(object), Imm(1));
    code_.jump_if(CondCode::kZero, code_.out_of_line([&] {
        call_aside(&Runner::destroy, "destroy", object);
        code_.jump(done);
    }));
    code_.bind(done);
}

}  // namespace rk::native
