#include "base/deep_stack.h"

#include <sys/mman.h>
#include <sys/resource.h>
#include <ucontext.h>

#include <algorithm>
#include <exception>

#include "base/diagnostic.h"
#include "base/limits.h"

// AddressSanitizer has to be told when the stack changes. These are null where it is not linked in.
// NOLINTBEGIN(bugprone-reserved-identifier)
extern "C" {
[[gnu::weak]] void __sanitizer_start_switch_fiber(void** saved, const void* bottom, size_t size);
[[gnu::weak]] void __sanitizer_finish_switch_fiber(void* saved, const void** old_bottom, size_t* old_size);
}
// NOLINTEND(bugprone-reserved-identifier)

namespace rk {
namespace {

/// Room below the guard's limit, for code that does not poll and for raising the error.
constexpr size_t slack_bytes = size_t{1} << 20;
/// At the very bottom, and not accessible. A multiple of every page size.
constexpr size_t fence_bytes = size_t{64} << 10;
constexpr size_t least_stack_bytes = 8 * slack_bytes;
/// AddressSanitizer cannot follow an exception out of a deeper stack.
constexpr size_t most_sanitized_bytes = size_t{64} << 20;

/// One trip to the deep stack and back.
struct Excursion {
    const std::function<void()>& work;
    std::exception_ptr thrown;
    const void* home_bottom = nullptr;
    size_t home_size = 0;
};

/// makecontext passes only ints, so the excursion's address comes in two halves.
[[gnu::no_sanitize_address]] void begin_excursion(uint32_t high, uint32_t low) {
    Excursion& trip = *reinterpret_cast<Excursion*>(static_cast<uintptr_t>(uint64_t{high} << 32 | low));
    if (__sanitizer_finish_switch_fiber)
        __sanitizer_finish_switch_fiber(nullptr, &trip.home_bottom, &trip.home_size);
    try {
        trip.work();
    } catch (...) {
        trip.thrown = std::current_exception();
    }
    if (__sanitizer_start_switch_fiber)
        __sanitizer_start_switch_fiber(nullptr, trip.home_bottom, trip.home_size);
}

/// swapcontext would do, but AddressSanitizer prints a warning in every process that calls it.
[[gnu::noinline]] void make_excursion(Excursion& trip, char* bottom, size_t size) {
    ucontext_t home;
    ucontext_t away;
    void* saved = nullptr;
    volatile bool has_left = false;
    getcontext(&home);
    if (!has_left) {
        has_left = true;
        away = home;
        away.uc_stack = {.ss_sp = bottom, .ss_size = size};
        away.uc_link = &home;
        const uint64_t address = reinterpret_cast<uintptr_t>(&trip);
        makecontext(&away, reinterpret_cast<void (*)()>(begin_excursion), 2,
                    static_cast<uint32_t>(address >> 32), static_cast<uint32_t>(address));
        if (__sanitizer_start_switch_fiber) __sanitizer_start_switch_fiber(&saved, bottom, size);
        setcontext(&away);
    }
    if (__sanitizer_finish_switch_fiber) __sanitizer_finish_switch_fiber(saved, nullptr, nullptr);
}

}  // namespace

DeepStack::~DeepStack() {
    if (bottom_ != nullptr) munmap(bottom_, size_);
}

void DeepStack::map() {
    size_t size = limits::stack_bytes;
    if (__sanitizer_start_switch_fiber) size = std::min(size, most_sanitized_bytes);
    rlimit address_space{RLIM_INFINITY, RLIM_INFINITY};
    getrlimit(RLIMIT_AS, &address_space);
    while (size > least_stack_bytes && size > address_space.rlim_cur / 4) size /= 2;
    for (; size >= least_stack_bytes; size /= 2) {
        void* const memory = mmap(nullptr, size, PROT_READ | PROT_WRITE,
                                  MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0);
        if (memory == MAP_FAILED) continue;
        madvise(memory, size, MADV_NOHUGEPAGE);  // clearing a huge page would slow every start
        mprotect(memory, fence_bytes, PROT_NONE);
        bottom_ = static_cast<char*>(memory);
        size_ = size;
        return;
    }
    raise(Code::out_of_memory, "there is no room for a stack");
}

void DeepStack::run(Guard& guard, const std::function<void()>& work, size_t most_bytes) {
    if (bottom_ == nullptr) map();
    const size_t usable =
        std::min(size_ - fence_bytes - slack_bytes, std::max(most_bytes, least_stack_bytes));
    guard.arm(reinterpret_cast<uintptr_t>(bottom_ + size_ - usable));
    Excursion trip{work};
    make_excursion(trip, bottom_, size_);
    guard.arm(0);
    if (!trip.thrown) return;
    madvise(bottom_, size_ - slack_bytes, MADV_DONTNEED);  // gives back what an endless recursion took
    std::rethrow_exception(trip.thrown);
}

}  // namespace rk
