#pragma once

#include <cstdlib>

#include "values/matrix.h"

namespace rk {

/// Memory for std::free. Raises out_of_memory.
void* allocate_scratch(size_t bytes);

/// Unset numbers to work in, charged to a guard. A few cost no allocation.
template <typename Number>
class Scratch {
public:
    Scratch(Guard& guard, size_t count) : charge_(guard), count_(count) {
        if (count <= std::size(few_)) return;
        charge_.add(count * sizeof(Number));
        numbers_ = static_cast<Number*>(allocate_scratch(count * sizeof(Number)));
    }
    ~Scratch() {
        if (numbers_ != few_) std::free(numbers_);
    }
    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;

    Number* begin() const { return numbers_; }
    Number* end() const { return numbers_ + count_; }
    Number& operator[](int64_t index) const { return numbers_[index]; }

private:
    Charge charge_;
    size_t count_;
    Number few_[32];
    Number* numbers_ = few_;
};

/// A matrix of unset cells to work in.
class ScratchMatrix : public MatrixSpan {
public:
    ScratchMatrix(Guard& guard, MatrixShape shape)
        : MatrixSpan{shape, nullptr}, storage_(guard, shape.size()) {
        cells = storage_.begin();
    }

private:
    Scratch<double> storage_;
};

}  // namespace rk
