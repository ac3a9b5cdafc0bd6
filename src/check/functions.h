#pragma once

#include <deque>

#include "check/facts.h"

namespace rk::check {

/// The head of a function, a lambda or a struct, which is called like one.
struct Routine {
    NodeId node;
    std::string_view name;
    std::vector<NodeId> parameters;
    std::vector<ParameterName> names;
    std::vector<const Type*> types;  ///< null where a parameter has none
    const Type* result = nullptr;    ///< null if it is inferred
    size_t instance_count = 0;

    bool is_generic() const;
};

/// A specialisation, as this round writes it.
struct Instance {
    const Specialisation& key;
    const Routine& routine;
    Facts::OfFunction& facts;
    ir::FunctionId id;
    Span called_at;
    bool result_is_used = false;  ///< some code relies on the result type as it stands
    bool returns_only_literals = true;
    bool result_is_faulty = false;
};

/// Specialises the program's functions and lambdas, and calls them.
class Functions {
public:
    explicit Functions(Program& program) : program_(program) {}

    Routine& routine(NodeId node);
    const Routine& routine_of(const Type* struct_type);
    std::string describe_head(const Routine& routine) const;

    /// `captures` is the Callable value of a lambda. `result` stands in for a result type that is not
    /// declared.
    Value call(Emitter& emit, NodeId node, Arguments arguments, const Value* captures = nullptr,
               const Type* result = nullptr);
    Value construct(Emitter& emit, const Type* struct_type, Arguments arguments);
    Value call_callable(Emitter& emit, const Value& callable, Arguments arguments,
                        const Type* result = nullptr);

    // In closures.cpp.
    bool takes(const Type* callable, size_t argument_count);
    /// Makes a closure on the heap.
    Value close_over(Emitter& emit, const Value& callable, const Type* function_type);
    /// The function type that two callables share, if one of them states its parameters' types.
    const Type* common_type(Emitter& emit, const Type* a, const Type* b);

    /// Notes a lambda, to be checked even if nothing calls it.
    void note_lambda(const Type* callable) { lambdas_.push_back(callable); }
    /// Writes the bodies that calls have asked for so far.
    void write_pending();
    /// Checks what nothing has called. A parameter without a type then stands for anything.
    void check_unused(std::span<const NodeId> routines);

private:
    /// The arguments in the parameters' order and types, with the defaults; nothing after an error.
    std::optional<std::vector<Value>> complete(Emitter& emit, const Routine& routine, Arguments arguments);
    Instance& instantiate(Routine& routine, Specialisation key, Span called_at);
    void write(Instance& instance);
    void check_alone(NodeId node, const Type* captures);
    const Type* result_for(const Type* callable, const std::vector<const Type*>& parameters, Span where);

    Program& program_;
    std::unordered_map<NodeId, Routine> routines_;
    std::map<Specialisation, Instance> instances_;
    std::deque<Instance*> pending_;
    std::vector<const Type*> lambdas_;
    std::map<std::pair<const Type*, const Type*>, ir::FunctionId> closure_entries_;
};

}  // namespace rk::check
