// Declaring variables, and finding what a name means.

#include <exception>

#include "check/body.h"

namespace rk::check {

using Role = Variable::Role;

Body::Scope::Scope(Body& body, NodeId node)
    : body_(body), outer_start_(body.scope_start_), outer_is_damaged_(body.is_damaged_) {
    body.scope_start_ = body.locals_.size();
    body.is_damaged_ |= body.at(node).is_damaged;
}

Body::Scope::~Scope() {
    for (; body_.locals_.size() > body_.scope_start_; body_.locals_.pop_back()) {
        const Local& local = body_.locals_.back();
        if (local.shadows)
            body_.innermost_[local.name] = *local.shadows;
        else
            body_.innermost_.erase(local.name);
        if (std::uncaught_exceptions() != 0) continue;
        body_.warn_of_lost_change(local.variable);
        body_.warn_of_lost_assignment(local.variable);
    }
    body_.scope_start_ = outer_start_;
    body_.is_damaged_ = outer_is_damaged_;
}

void Body::declaration(NodeId node, bool is_top_level) {
    const Type* declared = program_.resolve_type(child(node, 0));
    const NodeId initialiser = child(node, 1);
    emit_.at(at(node).name_span);
    Value initial =
        initialiser == NodeId::None ? language_.default_value(emit_, declared) : value(initialiser, declared);
    emit_.at(at(node).name_span);

    const Role role = at(node).kind == NodeKind::Let ? Role::Let : Role::Mutable;
    const bool is_open = declared == nullptr && role == Role::Mutable &&
                         (rules_.dynamic != nullptr || initial.type->incomplete);
    if (declared != nullptr) initial = emit_.convert(std::move(initial), declared);
    if (is_open) initial = settle_open(node, std::move(initial));

    const Variable::Origin origin = origin_of(initialiser);
    const auto found = file_.variables.find(at(node).name);
    if (!is_top_level) {
        declare(node, role, initial, is_open);
        locals_.back().variable.origin = origin;
    } else if (Global& global = program_.top_level.globals[found->second];
               global.variable.declaration == node) {
        define_global(global, initial, is_open);
        global.variable.origin = origin;
    }
}

/// The value as the type that earlier rounds have found for its variable.
Value Body::settle_open(NodeId declaration, Value value) {
    const Facts& facts = program_.facts;
    if (value.is(Kind::Unknown)) return value;
    if (facts.is_all_dynamic) return emit_.convert(std::move(value), rules_.dynamic);
    const auto found = facts.variables.find({instance_ != nullptr ? instance_->facts.owner : 0, declaration});
    const Type* type = found == facts.variables.end() ? nullptr : emit_.join({found->second}, value.shape());
    return type == nullptr ? value : emit_.convert(std::move(value), type);
}

void Body::define_global(Global& global, const Value& value, bool is_open) {
    program_.functions.write_pending();
    Variable& variable = global.variable;
    const Span name = at(variable.declaration).name_span;
    if (global.set_flag && !value.is(Kind::Unknown)) {
        const Facts::OfEarlyGlobal at_first{types_.never, false};
        const Facts::OfEarlyGlobal found{value.type, is_open};
        auto& assumed =
            program_.facts.early_globals.try_emplace(variable.declaration, at_first).first->second;
        if (assumed != found) program_.facts.learned_at = name;
        assumed = found;
    }
    if (!global.set_flag || variable.slot.type != value.type)
        variable.slot = Slot::global(value.type, program_.add_global_words(value.type));
    variable.is_open = is_open && !value.is(Kind::Unknown);
    global.is_set = true;

    emit_.store(variable.slot, value);
    if (global.set_flag) emit_.store(Slot::global(types_.integer, *global.set_flag), emit_.integer_value(1));
    program_.mention_variable(variable, name);
    if (is_open && program_.request.is_incremental && value.type->incomplete && !value.is(Kind::Callable) &&
        !value.is_absent()) {
        emit_.report(name, Code::cannot_infer,
                     fmt::format("what `{}` will hold", tree_.name(variable.declaration)),
                     language_.advise_on_name(Code::cannot_infer, {}));
    }
}

void Body::declare(NodeId declaration, Role role, const Value& value, bool is_open) {
    const Symbol symbol = at(declaration).name;
    std::optional<size_t> shadows;
    if (const auto found = innermost_.find(symbol); found != innermost_.end()) {
        shadows = found->second;
        if (found->second >= scope_start_)
            report_duplicate(tree_, declaration, locals_[found->second].variable.declaration,
                             program_.diagnostics);
    }
    // What cannot change needs no registers of its own.
    const Slot slot = Slot::holding(role == Role::Mutable ? emit_.copy(value) : value);
    innermost_[symbol] = locals_.size();
    locals_.push_back({{declaration, role, slot, is_open, instance_ != nullptr ? instance_->facts.owner : 0},
                       symbol,
                       shadows});
    const Span name = at(declaration).name_span;
    if (role != Role::Captured) program_.mention_variable(locals_.back().variable, name);
}

Variable* Body::find_local(Symbol name) {
    const auto found = innermost_.find(name);
    return found == innermost_.end() ? nullptr : &locals_[found->second].variable;
}

Global* Body::find_global(Symbol name) {
    const auto found = file_.variables.find(name);
    if (found == file_.variables.end()) return nullptr;
    Global& global = program_.top_level.globals[found->second];
    return !global.is_set && global.replaces ? &program_.top_level.globals[*global.replaces] : &global;
}

Variable* Body::find_set_variable(Symbol name) {
    if (Variable* local = find_local(name)) return local;
    Global* global = find_global(name);
    return global != nullptr && global->is_set ? &global->variable : nullptr;
}

Variable* Body::reach_variable(NodeId name) {
    Variable* variable = find_set_variable(at(name).name);
    if (Global* global = variable == nullptr && !is_top_level_ ? find_global(at(name).name) : nullptr) {
        variable = &global->variable;
        if (!global->set_flag) {
            global->set_flag = program_.add_global_words(types_.integer);
            const auto& early = program_.facts.early_globals;
            if (const auto known = early.find(variable->declaration); known != early.end()) {
                variable->slot =
                    Slot::global(known->second.type, program_.add_global_words(known->second.type));
                variable->is_open = known->second.is_open;
            }
        }
        emit_.at(at(name).name_span);
        const Value is_set = emit_.load(Slot::global(types_.integer, *global->set_flag));
        emit_.when(emit_.negation(is_set.word()),
                   [&] { emit_.call_runtime("$fail_unset", {emit_.text(tree_.name(name))}); });
    }
    if (variable != nullptr) program_.mention_variable(*variable, at(name).name_span);
    return variable;
}

Value Body::read(Variable& variable) {
    ++variable.reads;
    // The copy keeps its value if the rest of the expression changes the variable.
    if (variable.role == Role::Mutable || variable.slot.home != Slot::Home::Registers)
        return emit_.load(variable.slot);
    return emit_.make(variable.slot.type, variable.slot.registers);
}

Value Body::name(NodeId node) {
    if (Variable* variable = reach_variable(node)) return read(*variable);

    const std::string_view text = tree_.name(node);
    const auto callable = [&](NodeId origin) {
        return emit_.make(types_.callable(static_cast<uint32_t>(origin), fmt::format("fn {}", text), {}), {});
    };
    if (const auto found = file_.functions.find(at(node).name);
        rules_.functions_are_values && found != file_.functions.end()) {
        program_.mention_routine(program_.functions.routine(found->second), at(node).span);
        return callable(found->second);
    }
    if (rules_.functions_are_values && find_global(at(node).name) == nullptr) {
        if (const std::optional<Currency> currency = language_.find_currency(program_.currencies, text)) {
            program_.mention_currency(*currency, at(node).span);
            return emit_.currency_value(*currency);
        }
        Library& library = *program_.session.library;
        if (library.has_constant(text)) return call_builtin(text, node, {}, nullptr);
        if (file_.structs.contains(at(node).name) ||
            (library.has_function(text) && !library.changes_first(text)))
            return callable(node);
    }
    report_unknown(node, Code::unknown_name);
    return emit_.unknown();
}

void Body::report_unknown(NodeId node, Code problem) {
    offer_variables(node);
    if (at(node).kind == NodeKind::Name && program_.is_cursor(node)) program_.offer_values(node);
    const std::string_view text = tree_.name(node);
    const Span span = at(node).name_span;
    if (const Global* global = problem == Code::unknown_name ? find_global(at(node).name) : nullptr) {
        emit_.report(span, Code::used_before_set, text)
            .label(at(global->variable.declaration).name_span, "set here");
        return;
    }
    // The name may have been declared in text that was lost to a syntax error.
    const bool sees_later_names = problem != Code::unknown_name || !is_top_level_;
    const bool follows_damage =
        problem == Code::unknown_name && is_damaged_ && span.begin > program_.session.first_fault;
    if (follows_damage || (sees_later_names && file_.is_damaged)) return;

    Spelling spelling(text);
    // Past the cap nothing is shown, and looking through every name for each error would be quadratic.
    if (program_.diagnostics.dropped() == 0) {
        if (problem == Code::unknown_name) {
            for (const Local& local : locals_) spelling.offer(tree_.text(local.name));
            for (const auto& variable : file_.variables) spelling.offer(tree_.text(variable.first));
        } else {
            for (const auto& function : file_.functions) spelling.offer(tree_.text(function.first));
            for (const auto& type : file_.structs) spelling.offer(tree_.text(type.first));
            program_.session.library->offer_names(spelling);
            if (!rules_.has_uniform_calls) program_.session.library->offer_names(spelling, ".");
        }
    }
    std::string hint = language_.advise_on_name(problem, text);
    if (problem == Code::unknown_name && file_.functions.contains(at(node).name))
        hint = fmt::format("to call the function, write `{}(...)`", text);
    // Advice that is for no name in particular comes last.
    if (hint.empty()) hint = spelling.hint(language_.advise_on_name(problem, {}));
    emit_.report(span, problem, text).suggest(hint);
}

bool Body::widen(Variable& variable, const Type* type) {
    if (type == variable.slot.type || type->is(Kind::Unknown)) return false;
    Facts& facts = program_.facts;
    facts.variables[{variable.owner, variable.declaration}] = type;
    facts.learned_at = at(variable.declaration).name_span;
    facts.has_learned_variable = true;
    // This round's code is void now. It goes on with the new type to learn as much as it can.
    variable.slot = variable.slot.home == Slot::Home::Registers ? Slot::holding(emit_.fresh(type))
                                                                : Slot::global(type, 0);
    return true;
}

}  // namespace rk::check
