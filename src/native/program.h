#pragma once

#include <span>
#include <vector>

#include "ir/module.h"

namespace rk::native {

/// Memory that can be written until seal(), and executed after it.
class CodePages {
public:
    CodePages() = default;
    ~CodePages();
    CodePages(const CodePages&) = delete;
    CodePages& operator=(const CodePages&) = delete;

    std::span<uint8_t> allocate(size_t bytes);
    void seal();
    uintptr_t address() const { return reinterpret_cast<uintptr_t>(bytes_.data()); }

private:
    std::span<uint8_t> bytes_;
};

/// What the unwinder knows of a return address.
struct ReturnPoint {
    enum class Kind : uint8_t {
        Entry,  ///< in the trampoline, where unwinding ends
        Call,   ///< of one of our functions; or of the unwinder, after the runtime has failed
        Fault,  ///< of the unwinder, with the instruction's operands on top of the stack
        Limit,  ///< of the unwinder, because the stack limit was passed
    };

    Kind kind;
    const ir::Instruction* instruction = nullptr;  ///< null before the function has begun
    uint32_t frame_words = 0;                      ///< between this return address and the next
    uint32_t offset = 0;                           ///< in the program's code
};

/// A module with its machine code, which starts with the trampoline.
struct Program {
    using Trampoline = void (*)(const ir::Word* arguments, ir::Word* results, ir::Word* globals);

    ir::Module module;
    CodePages code;
    std::vector<ReturnPoint> return_points;  ///< by rising offset

    const ReturnPoint& return_point(uintptr_t address) const;
};

}  // namespace rk::native
