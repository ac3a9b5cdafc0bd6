#pragma once

#include "syntax/lexicon.h"
#include "syntax/tree.h"

namespace rk::syntax {

class Parser;

using Rule = NodeId (*)(Parser&);

/// How `a op b op c` groups. `Never` makes it an error.
enum class Grouping : uint8_t { Left, Right, Never };

/// A higher level binds tighter. The lowest is 1.
struct Infix {
    std::string_view spelling;
    int level;
    Grouping grouping = Grouping::Left;
    NodeKind kind = NodeKind::Operator;
    /// Reads from the operator on, where more than one operand follows it.
    NodeId (*rest)(Parser&, NodeId left) = nullptr;
};

struct Prefix {
    std::string_view spelling;
    int level;
};

enum class Lines : uint8_t {
    Free,       ///< a line break is a blank
    End,        ///< outside brackets it ends a statement
    EndIfWhole  ///< as End, but a line goes on after an operator
};

enum class Strings : uint8_t {
    Anywhere,
    InsidePrint,   ///< as operands within an argument of Grammar::printer
    PrintArgument  ///< as whole arguments of it
};

/// A dialect's syntax: tables for the shared lexer and parser, and the rules that are its own.
struct Grammar {
    Lexicon lexicon;
    std::span<const Prefix> prefixes;
    std::span<const Infix> infixes;
    Words types;
    /// Words that start a statement, where reading can resume after an error.
    Words statement_words;
    Lines lines = Lines::Free;
    bool trailing_commas = false;
    Strings strings = Strings::Anywhere;
    std::string_view printer = "print";

    Rule program;
    Rule statement;
    /// What the operators of the tables apply to.
    Rule operand;
    /// Names the definition that starts here, such as "a function"; else null. Only the top level has them.
    const char* (*definition_here)(Parser&);
    Rule definition;
    /// Looks over a whole expression that has infix operators. Returns it, or an Invalid node.
    NodeId (*review)(Parser&, NodeId) = nullptr;
    /// A hint for the token that was not expected, or "".
    std::string (*advise)(const Parser&) = nullptr;
};

}  // namespace rk::syntax
