#pragma once

#include "check/program.h"

namespace rk::check {

/// Checks the statements and expressions of one function, or of one file's top level, and writes their IR.
///
/// `expected` is the type that the value is about to be converted to, or null. It guides literals, and is no
/// promise about the result.
class Body {
public:
    /// `within` is any node of the file whose top-level names are in scope.
    Body(Emitter& emit, NodeId within);

    // In bodies.cpp.
    void file(NodeId program, Request::Echo echo);
    void function(Instance& instance);
    /// The default of the parameter that follows `earlier`.
    Value default_argument(const Routine& routine, std::span<const Value> earlier);

    /// Calls the struct or built-in that a Name node names. In calls.cpp.
    Value call_by_name(NodeId name, Arguments arguments);

    /// For a variable that has had its last use. In lost_changes.cpp.
    void warn_of_lost_change(const Variable& variable);

private:
    /// A variable, or a part of one, that is about to be changed. Its indices have been evaluated.
    struct Place {
        struct Step {
            const Type* container;
            const ir::Field* field;  ///< null for an index
            std::vector<Value> indices;
            Span span;
        };
        Variable* variable;
        const Type* whole;  ///< the variable's type when the place was found
        std::vector<Step> steps;
        const Type* type;
    };

    /// One way through a conditional expression: its value, and the block that is still to be ended.
    struct Arm {
        Value value;
        ir::BlockId end;
    };

    struct Local {
        Variable variable;
        Symbol name;
        std::optional<size_t> shadows;
    };

    struct Loop {
        ir::BlockId next;
        ir::BlockId exit;
    };

    /// The locals that are declared while it lives.
    class Scope {
    public:
        Scope(Body& body, NodeId node);
        ~Scope();
        Scope(const Scope&) = delete;
        Scope& operator=(const Scope&) = delete;

    private:
        Body& body_;
        size_t outer_start_;
        bool outer_is_damaged_;
    };

    // bodies.cpp
    void top_level_statement(NodeId node);
    void echo(const Value& value, Request::Echo how);
    Span head_of(const Routine& routine) const;
    void give_back(Value value);
    void widen_result(const Value& value);
    void reach_end(NodeId body);

    // variables.cpp
    void declaration(NodeId node, bool is_top_level);
    void define_global(Global& global, const Value& value, bool is_open);
    void declare(NodeId declaration, Variable::Role role, const Value& value, bool is_open = false);
    Value settle_open(NodeId declaration, Value value);
    Variable* find_local(Symbol name);
    Global* find_global(Symbol name);
    /// A variable that is known to be set.
    Variable* find_set_variable(Symbol name);
    /// Any variable that the name can mean here, behind a test if it may not be set yet.
    Variable* reach_variable(NodeId name);
    Value read(Variable& variable);
    Value name(NodeId node);
    void report_unknown(NodeId node, Code problem);
    /// Gives an open variable a wider type. True if that changed it.
    bool widen(Variable& variable, const Type* type);

    // lost_changes.cpp
    /// For a local variable that has just gone out of scope.
    void warn_of_lost_assignment(const Variable& variable);
    Variable::Origin origin_of(NodeId initialiser);
    /// The value of the first child of a Field or an Index.
    Value owner_of(NodeId node);

    // statements.cpp
    void statement(NodeId node);
    void statements(std::span<const NodeId> nodes);
    void return_statement(NodeId node);
    void loop_body(NodeId body, Loop loop);
    void while_loop(NodeId start, NodeId test, NodeId step, NodeId body);
    void for_in(NodeId node);
    void for_range(NodeId node, NodeId range, const Type* declared);
    void for_turn(NodeId node, Value item, const Type* declared, Loop loop);

    // conditions.cpp
    void branch_on(NodeId test, ir::BlockId if_true, ir::BlockId if_false, bool is_logical_operand = false);
    bool is_negation(NodeId node) const;
    Value logical(NodeId node);
    Value conditional(NodeId node, const Type* expected, bool wants_value);
    Value coalesce(NodeId node, const Type* expected);
    Value optional_operand(NodeId node);
    Value merge(Arm first, Arm second, const Type* type);
    /// The statements of a block, and the value of the last if that is an expression.
    Value block_value(NodeId block, const Type* expected);
    bool gives_value(std::span<const NodeId> nodes) const;

    // expressions.cpp
    /// It may give nothing.
    Value expression(NodeId node, const Type* expected = nullptr);
    Value evaluate(NodeId node, const Type* expected);
    /// An expression whose value is used.
    Value value(NodeId node, const Type* expected = nullptr);
    std::vector<Value> values(std::span<const NodeId> nodes, const Type* expected = nullptr);
    Value literal(NodeId node);
    Value operation(NodeId node);
    Value amount(NodeId node);
    Value interpolation(NodeId node);
    Value field(NodeId node);
    void report_unknown_field(NodeId node, const Type* owner);
    Value lambda(NodeId node);

    // offers.cpp
    /// If `node` is an editor's cursor, mentions the variables that are in scope.
    void offer_variables(NodeId node);

    // collections.cpp
    Value list(NodeId node, const Type* expected);
    Value matrix(NodeId node);
    Value map(NodeId node, const Type* expected);
    /// Converts the values to `expected`, or else to the type that they share. Null if there is none.
    const Type* unify(std::vector<Value>& items, const Type* expected, std::string_view what);
    void report_repeated_keys(std::span<const Value> keys);
    /// Two ints or two dates.
    std::vector<Value> range_ends(NodeId range);
    Value range_list(NodeId node);
    Value range_test(NodeId node);
    Value index(NodeId node);
    /// Converts the indices for `container`, and gives the type of its elements.
    const Type* check_indices(const Type* container, std::vector<Value>& indices, Span span);
    /// The slot of an element that must exist.
    std::optional<Slot> locate(const Value& container, std::span<const Value> indices);

    // calls.cpp
    Value call(NodeId node, const Type* expected);
    Value call_named(NodeId call, NodeId name, std::span<const NodeId> nodes, const Type* expected);
    Value call_builtin(std::string_view name, NodeId named_at, Arguments arguments, const Type* expected);
    Value call_changing(NodeId call, NodeId name, std::string_view builtin, std::span<const NodeId> nodes);
    const Routine* find_routine(Symbol name);
    /// Evaluates more arguments, guided by the parameters of `routine` if there is one.
    Arguments arguments(std::span<const NodeId> nodes, const Routine* routine = nullptr,
                        Arguments first = {});

    // places.cpp
    Value assignment(NodeId node);
    std::optional<Place> place(NodeId node);
    std::optional<Place> variable_place(NodeId node);
    bool widen(const Place& place, Shape shape);
    Value convert_for(const Place& place, Value value);
    /// Makes every container on the way unique, and lets `change` work on the slot.
    void modify(const Place& place, const std::function<void(const Slot&)>& change);
    void modify(const Slot& slot, std::span<const Place::Step> steps,
                const std::function<void(const Slot&)>& change);

    const syntax::Node& at(NodeId node) const { return tree_[node]; }
    NodeId child(NodeId node, size_t index) const { return tree_.child(node, index); }
    std::string_view name_of(const Type* type) const { return language_.name_of(type); }

    Emitter& emit_;
    Program& program_;
    const syntax::Tree& tree_;
    ir::TypeTable& types_;
    const Language& language_;
    const Rules& rules_;
    const FileScope& file_;

    Instance* instance_ = nullptr;
    bool is_top_level_ = false;
    std::deque<Local> locals_;
    std::unordered_map<Symbol, size_t> innermost_;  ///< indices of locals
    size_t scope_start_ = 0;
    bool is_damaged_ = false;  ///< a declaration may have been lost to a syntax error
    std::vector<Loop> loops_;
};

}  // namespace rk::check
