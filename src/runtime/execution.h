#pragma once

#include <exception>

#include "ir/module.h"
#include "runtime/context.h"

namespace rk::runtime {

/// What both back ends call during one run, so that they cannot disagree. Nothing here throws but finish().
///
/// A call that returns false or null has left a failure pending. The back end then passes the site of the
/// failed instruction to unwind(), then that of each active call from the innermost outwards, and calls
/// finish().
class Execution {
public:
    explicit Execution(Context& in) : context(in) {}

    /// `span` is that of the instruction's site, for warnings. The results do not overlap the arguments.
    bool call_builtin(const ir::BuiltinCall& call, const Word* arguments, Word* results, Span span) noexcept;
    /// Op::New.
    Object* make_list(const Type* list_type, int64_t length) noexcept;
    /// Op::Unique. A back end need only call it if the object's count is not 1.
    Object* unique(Object* object) noexcept;
    /// Op::Append; the new element is the last. If the count is 1 and the length is below the capacity, a
    /// back end may add 1 to the length instead.
    Object* append(Object* list) noexcept;

    /// Fails with the error of an operation that faulted on these operands, given as ops.def lists them.
    void fault(ir::Op op, ir::Immediate immediate, const Word* operands) noexcept;
    /// Fails with the reason why Guard::stack_limit was passed.
    void trip() noexcept;

    /// Adds a place to the pending failure's call stack. The module must outlive finish().
    void unwind(const ir::Module& module, ir::SiteId site) noexcept;
    /// Throws the pending failure, if there is one: an Exit, an Error, or whatever the host threw.
    void finish();

    Context& context;

private:
    struct Place {
        const std::string* function;
        Span span;
    };
    /// How many frames a call stack shows at each end.
    static constexpr size_t frames_kept = 10;

    template <typename Action>
    bool attempt(Action action) noexcept;

    Place& place_of(size_t frame) {
        return places_[frame < frames_kept ? frame : frames_kept + frame % frames_kept];
    }

    std::exception_ptr failure_;
    Span position_;
    Place places_[2 * frames_kept];  ///< the innermost, and then a ring of the outermost
    size_t depth_ = 0;
};

}  // namespace rk::runtime
