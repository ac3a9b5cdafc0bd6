// Searching a map for a word key, entry for entry as runtime/map.cpp does.

#include "native/function_compiler.h"
#include "runtime/compare.h"
#include "runtime/map.h"

namespace rk::native {

void FunctionCompiler::find_in_map() {
    using runtime::MapLayout, runtime::Object;
    registers_.claim(wide_registers);
    const Operand map = registers_.in_register(0), key = registers_.in_register(1);
    const MapLayout layout(immediate().type);
    const x86::Gp position = scratch, entry = x86::rax;  // the entry counts words from the first

    const auto entry_word = [&](size_t word) {
        x86::Mem place = word_at(map, sizeof(Object) + (MapLayout::first_entry_word + word) * word_bytes);
        place.setIndex(entry, std::countr_zero(sizeof(Word)));
        return place;
    };
    const auto hash_into = [&](const x86::Gp& hash) {
        code_.move(hash, key);
        code_.emit(kIdShr, hash, Imm(32));
        code_.emit(kIdImul, hash.r32(), hash.r32(), static_cast<int32_t>(runtime::high_half_factor));
        code_.emit(kIdAdd, hash.r32(), low_half(key));
    };

    const Label probe = code_.new_label(), done = code_.new_label();
    const Label not_here = code_.out_of_line([&] {
        code_.emit(kIdCmp, entry_word(0), Imm(runtime::empty_tag));
        code_.move(entry, Imm(-1));
        code_.jump_if(CondCode::kEqual, done);
        hash_into(x86::rax);
        code_.emit(kIdXor, x86::rax, code_.constant(runtime::mix_seed));
        code_.emit(kIdMul, code_.constant(runtime::mix_factor));
        code_.emit(kIdXor, x86::rax, x86::rdx);
        code_.emit(kIdOr, x86::rax, Imm(1));
        code_.emit(kIdAdd, position, x86::rax);
        code_.jump(probe);
    });

    hash_into(position);
    code_.bind(probe);
    code_.move(entry, word_at(map, offsetof(Object, capacity)));
    code_.emit(kIdSub, entry, Imm(1));
    code_.emit(kIdAnd, entry, position);
    code_.emit(kIdImul, entry, entry, static_cast<int32_t>(layout.stride));
    code_.emit(kIdCmp, entry_word(MapLayout::key_word), key);
    code_.jump_if(CondCode::kNotEqual, not_here);
    code_.emit(kIdCmp, entry_word(0), Imm(runtime::vacated_tag));
    code_.jump_if(CondCode::kUnsignedLE, not_here);
    code_.emit(kIdAdd, entry, Imm(MapLayout::first_entry_word + layout.value_word));
    code_.bind(done);
    registers_.deliver(0, entry);
}

}  // namespace rk::native
