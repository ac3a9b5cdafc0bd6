#pragma once

#include "syntax/rules.h"

/// The parts of Reckon's grammar that its files share.
namespace rk::dialects::reckon_syntax {

using namespace syntax;

enum Level { Or = 1, And, Not, Comparison, Coalesce, Range, Conversion, Sum, Product, Minus, Power };

// tokens.cpp
std::optional<TokenKind> scan(Lexer& lexer);
bool is_currency_code(std::string_view name);
/// The plural of `day`, `weeks` and the like; else "".
std::string_view unit_of(std::string_view name);

// expressions.cpp
NodeId operand(Parser& parser);
NodeId conversion(Parser& parser, NodeId money);
NodeId not_in(Parser& parser, NodeId element);
NodeId type(Parser& parser);

// statements.cpp
NodeId statement(Parser& parser);
NodeId if_expression(Parser& parser);
NodeId parameter(Parser& parser);
NodeId block(Parser& parser);
const char* definition_here(Parser& parser);
NodeId definition(Parser& parser);
NodeId program(Parser& parser);

// slips.cpp. Each gives its node back, or an invalid one after reporting it.
NodeId review(Parser& parser, NodeId expression);
/// For an element of a list or a matrix.
NodeId review_element(Parser& parser, NodeId element);
/// For an expression that is a statement, and so may be a block's value.
NodeId review_statement(Parser& parser, NodeId expression);

// syntax_advice.cpp
std::string advise(const Parser& parser);

}  // namespace rk::dialects::reckon_syntax
