#pragma once

#include "syntax/parser.h"

/// The rules that several dialects share.
namespace rk::syntax::rules {

/// Every statement of the file, each read by `rule`.
NodeId program(Parser& parser, Rule rule);
/// A program of nothing but functions.
NodeId functions(Parser& parser);

/// Reads the `;`, or checks that the line ends. Returns whether the statement so far is whole.
bool end_statement(Parser& parser);
/// `node`, or an Invalid one if end_statement() fails.
NodeId ended(Parser& parser, NodeId node);

NodeId name_or_call(Parser& parser);
/// Reads an `=` or a sign such as `+=`, and then the value by `value`.
NodeId assignment(Parser& parser, NodeId target, Rule value);
NodeId full_expression(Parser& parser);
/// Returns `node` if it is an assignment or a call, and otherwise reports it.
NodeId effect(Parser& parser, NodeId node);
NodeId assignment_or_call(Parser& parser);

NodeId if_statement(Parser& parser, Rule body);
NodeId while_statement(Parser& parser, Rule body);
NodeId return_statement(Parser& parser);
NodeId jump_statement(Parser& parser);
NodeId block(Parser& parser);
/// The statements of C that the dialect has keywords for; otherwise an assignment or a call.
NodeId c_statement(Parser& parser);

/// Whether a type is next, or two names that can only be meant as a type and what it declares.
bool at_type(Parser& parser);
NodeId type(Parser& parser);
/// Reads what follows a variable's name. `start` is where its declaration starts.
NodeId variable(Parser& parser, Span start, NodeId type, const Token& name);
NodeId typed_parameter(Parser& parser);
NodeId untyped_parameter(Parser& parser);
/// Reads from a function's name on.
NodeId function(Parser& parser, Span start, NodeId result, Rule parameter, Rule body);
/// For Grammar::definition_here and Grammar::definition, where functions are written as in C.
const char* c_function_here(Parser& parser);
NodeId c_function(Parser& parser);

/// Warns where `and` and `or`, sharing one level, meet each other or an operator that binds looser than they
/// do.
void warn_of_mixed_logic(Parser& parser, NodeId expression, std::string_view explanation);

}  // namespace rk::syntax::rules
