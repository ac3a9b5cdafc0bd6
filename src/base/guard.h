#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>

namespace rk {

/// Keeps one run within its stack, time and memory. Whatever loops or recurses at length polls it.
class Guard {
public:
    enum class Reason : uint8_t { None, TimedOut, Cancelled };

    /// The lowest address that the stack may reach. stop() raises it above every address, so that one
    /// comparison notices both a stack overflow and a request to stop.
    std::atomic<uintptr_t> stack_limit{0};

    /// Raises stack_overflow, timed_out or cancelled.
    void poll() const {
        if (reinterpret_cast<uintptr_t>(__builtin_frame_address(0)) <
            stack_limit.load(std::memory_order_relaxed))
            trip();
    }
    /// Raises the error for a stack limit that was passed.
    [[noreturn]] void trip() const;

    /// Safe from another thread and from a signal handler.
    void stop(Reason reason);
    /// Forgets a request to stop, and lets the stack reach down to `lowest_address`.
    void arm(uintptr_t lowest_address);

    /// Counts memory before it is taken. Raises out_of_memory.
    void charge(size_t bytes) {
        if (!can_charge(bytes)) refuse(bytes);
        memory_used_ += bytes;
    }
    /// Whether `bytes` more are within both the limit and what the machine can give.
    bool can_charge(size_t bytes) {
        return bytes <= memory_limit_ - memory_used_ &&
               (bytes <= machine_limit_ - memory_used_ || ask_machine(bytes));
    }
    void refund(size_t bytes) { memory_used_ -= bytes; }
    void limit_memory(size_t bytes) { memory_limit_ = bytes < memory_used_ ? memory_used_ : bytes; }
    size_t memory_used() const { return memory_used_; }

private:
    bool ask_machine(size_t bytes);
    [[noreturn]] void refuse(size_t bytes) const;

    std::atomic<Reason> reason_{Reason::None};
    size_t memory_used_ = 0;
    size_t memory_limit_ = SIZE_MAX;
    size_t machine_limit_ = size_t{16} << 20;  ///< taken on trust, so that a small run never asks
};

/// Scratch memory counted against a guard for as long as this lives.
class Charge {
public:
    explicit Charge(Guard& guard, size_t bytes = 0) : guard_(guard) { add(bytes); }
    ~Charge() { guard_.refund(bytes_); }
    Charge(const Charge&) = delete;
    Charge& operator=(const Charge&) = delete;

    void add(size_t bytes) {
        guard_.charge(bytes);
        bytes_ += bytes;
    }

private:
    Guard& guard_;
    size_t bytes_ = 0;
};

}  // namespace rk
