// Enters top-level names before any code is checked, so that they can be used before they are defined.

#include <algorithm>

#include "check/session.h"

namespace rk::check {
namespace {

class Declarer {
public:
    Declarer(Session& session, Diagnostics& diagnostics)
        : session_(session), tree_(session.tree), diagnostics_(diagnostics) {}

    std::vector<NodeId> declare_all(NodeId program) {
        first_offset_ = tree_[program].span.begin;
        declare_file(program, session_.main);
        for (ir::Type* type : structs_) define(*type);
        return std::move(routines_);
    }

private:
    void declare_file(NodeId program, FileScope& scope) {
        session_.guard.poll();
        open_files_.insert(program);
        scope.is_damaged = tree_[program].is_damaged;
        // Importing adds to the tree, which moves the children.
        for (size_t i = 0; i < tree_[program].child_count; ++i) declare_one(tree_.child(program, i), scope);
        open_files_.erase(program);
    }

    void declare_one(NodeId node, FileScope& scope) {
        const Symbol name = tree_[node].name;
        switch (tree_[node].kind) {
            case NodeKind::Sequence:
                for (const NodeId child : tree_.children(node)) declare_one(child, scope);
                break;
            case NodeKind::Let:
            case NodeKind::Var: {
                const auto role =
                    tree_[node].kind == NodeKind::Let ? Variable::Role::Let : Variable::Role::Mutable;
                globals().push_back({.variable = {node, role, Slot::global(session_.types.never, 0)}});
                add_variable(scope, name, globals().size() - 1);
                break;
            }
            case NodeKind::Function:
                reject_builtin_name(node);
                add_function(scope, name, node);
                routines_.push_back(node);
                break;
            case NodeKind::Struct:
                if (is_builtin_type(tree_.name(node))) return report(node, Code::reserved_name);
                structs_.push_back(session_.types.declare_struct(std::string(tree_.name(node)),
                                                                 static_cast<uint32_t>(node)));
                undefined_.insert(structs_.back());
                add_struct(scope, name, structs_.back());
                routines_.push_back(node);
                break;
            case NodeKind::Currency: declare_currency(node); break;
            case NodeKind::Import: import_file(node, scope); break;
            default: break;
        }
    }

    void add_variable(FileScope& scope, Symbol name, size_t index) {
        const auto [entry, is_new] = scope.variables.try_emplace(name, index);
        if (is_new || entry->second == index) return;
        if (!clashes(globals()[index].variable.declaration, globals()[entry->second].variable.declaration)) {
            if (!globals()[index].is_set) globals()[index].replaces = entry->second;
            entry->second = index;
        }
    }

    void add_function(FileScope& scope, Symbol name, NodeId node) {
        if (!takes_routine_name(scope, name, node)) return;
        scope.structs.erase(name);
        scope.functions[name] = node;
    }

    void add_struct(FileScope& scope, Symbol name, ir::Type* type) {
        if (!takes_routine_name(scope, name, static_cast<NodeId>(type->origin))) return;
        scope.functions.erase(name);
        scope.structs[name] = type;
    }

    /// Functions and structs share their names, since both are called.
    bool takes_routine_name(const FileScope& scope, Symbol name, NodeId node) {
        if (const auto found = scope.functions.find(name); found != scope.functions.end())
            return !clashes(node, found->second);
        const auto found = scope.structs.find(name);
        return found == scope.structs.end() || !clashes(node, static_cast<NodeId>(found->second->origin));
    }

    /// A declaration may replace only one from an earlier entry of the session.
    bool clashes(NodeId node, NodeId existing) {
        if (node == existing || tree_[existing].span.begin < first_offset_) return false;
        report_duplicate(tree_, node, existing, diagnostics_);
        return true;
    }

    void reject_builtin_name(NodeId function) {
        const std::string name(tree_.name(function));
        Library& library = *session_.library;
        if (session_.language.rules.may_shadow_builtins) return;
        if (library.has_function(name) || library.has_function("." + name))
            report(function, Code::reserved_name);
    }

    bool is_builtin_type(std::string_view name) const {
        const Type* type = session_.language.find_type(name);
        return type != nullptr && !type->is(Kind::Struct);
    }

    void declare_currency(NodeId node) {
        const NodeId literal = tree_.child(node, 0);
        const int64_t places =
            tree_[literal].kind == NodeKind::Int ? std::get<int64_t>(tree_.literal(literal)) : 0;
        if (places < 0 || places > Decimal::places)
            diagnostics_.report(tree_[literal].span, Code::bad_minor_unit, places);
        const std::string code(tree_.name(node));
        const DeclaredCurrency declared{places, tree_[node].name_span};
        if (find_iso_currency(code))
            report(node, Code::reserved_name);
        else if (session_.declared_currencies.try_emplace(code, declared).first->second.places != places)
            report(node, Code::duplicate_name);
        else
            session_.currencies.declare(tree_.name(node),
                                        static_cast<int>(std::clamp<int64_t>(places, 0, Decimal::places)));
    }

    void import_file(NodeId node, FileScope& scope) {
        const Span span = tree_[node].span;
        NodeId program = NodeId::None;
        try {
            program = session_.importer.import(tree_.name(node), span);
            if (open_files_.contains(program)) raise(Code::import_cycle, excerpt(tree_.name(node)));
        } catch (const Error& error) {
            diagnostics_.add(span, error.diagnostic);
            return note_lost_names(scope, span);
        }
        session_.imports[node] = program;
        const auto [entry, is_new] =
            session_.imported.try_emplace(&session_.sources.file_at(tree_[program].span.begin));
        FileScope& theirs = entry->second;
        if (is_new) declare_file(program, theirs);

        if (theirs.is_damaged) note_lost_names(scope, span);
        for (const auto& [name, index] : theirs.variables)
            if (globals()[index].variable.role == Variable::Role::Let) add_variable(scope, name, index);
        for (const auto& [name, function] : theirs.functions) add_function(scope, name, function);
        for (const auto& [name, type] : theirs.structs) add_struct(scope, name, type);
    }

    void note_lost_names(FileScope& scope, Span import) {
        scope.is_damaged = true;
        session_.first_fault = std::min(session_.first_fault, import.begin);
    }

    /// Lays a struct out, after the structs that it holds.
    void define(const Type& declared) {
        const auto found = undefined_.find(&declared);
        if (found == undefined_.end()) return;
        session_.guard.poll();
        ir::Type& type = **found;
        undefined_.erase(found);
        being_defined_.insert(&type);

        const auto node = static_cast<NodeId>(type.origin);
        std::vector<ir::Field> fields;
        std::unordered_map<Symbol, NodeId> seen;
        for (const NodeId field : tree_.children(node)) {
            if (const auto [first, is_new] = seen.try_emplace(tree_[field].name, field); !is_new)
                report_duplicate(tree_, field, first->second, diagnostics_);
            fields.push_back({std::string(tree_.name(field)), field_type(tree_.child(field, 0))});
        }
        try {
            ir::TypeTable::define(type, fields);
        } catch (const Error& error) {
            diagnostics_.add(tree_[node].name_span, error.diagnostic);
            for (ir::Field& field : fields) field.type = session_.types.unknown;
            ir::TypeTable::define(type, fields);
        }
        being_defined_.erase(&type);
    }

    const Type* field_type(NodeId node) {
        if (node == NodeId::None) return session_.types.unknown;
        const Type* type = resolve_type(session_, node, diagnostics_);
        if (being_defined_.contains(type)) {
            diagnostics_.report(tree_[node].span, Code::recursive_struct, type->name);
            return session_.types.unknown;
        }
        define(*type);
        return type;
    }

    void report(NodeId declaration, Code code) {
        diagnostics_.report(tree_[declaration].name_span, code, tree_.name(declaration));
    }
    std::vector<Global>& globals() { return session_.top_level.globals; }

    Session& session_;
    const syntax::Tree& tree_;
    Diagnostics& diagnostics_;
    uint32_t first_offset_ = 0;  ///< what lies before it was declared by an earlier entry
    std::vector<NodeId> routines_;
    std::vector<ir::Type*> structs_;
    std::set<NodeId> open_files_;
    std::set<ir::Type*, std::less<>> undefined_;
    std::set<const Type*> being_defined_;
};

}  // namespace

const FileScope& Session::scope_of(NodeId node) const {
    if (imported.empty()) return main;
    const auto found = imported.find(&sources.file_at(tree[node].span.begin));
    return found == imported.end() ? main : found->second;
}

std::vector<NodeId> declare(Session& session, NodeId program, Diagnostics& diagnostics) {
    return Declarer(session, diagnostics).declare_all(program);
}

void report_duplicate(const syntax::Tree& tree, NodeId again, NodeId first, Diagnostics& diagnostics) {
    diagnostics.report(tree[again].name_span, Code::duplicate_name, tree.name(again))
        .label(tree[first].name_span, "first defined here");
}

}  // namespace rk::check
