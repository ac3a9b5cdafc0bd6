// Reckon's tables.

#include "dialects/reckon/grammar.h"

#include "dialects/reckon/rules.h"

namespace rk::dialects {
namespace reckon_syntax {
namespace {

constexpr std::string_view keywords[] = {"let",   "var",    "fn",     "if",    "else",    "for",  "in",
                                         "while", "return", "and",    "or",    "not",     "true", "false",
                                         "none",  "struct", "import", "break", "continue"};
constexpr std::string_view statement_words[] = {"let",    "var",    "for",   "while",   "return",
                                                "struct", "import", "break", "continue"};
constexpr std::string_view long_signs[] = {
    "..=", "==", "!=", "<=", ">=", "+=", "-=", "*=", "/=", "%=", "..", "//", ".*", "??", "->"};
constexpr CommentStyle comments[] = {hash_comment};

constexpr Misspelling misspellings[] = {
    {"True", "true"}, {"False", "false"}, {"None", "none"}, {"null", "none"}};

constexpr std::string_view use_fn = "a function starts with `fn`";
constexpr std::string_view use_struct =
    "group values with `struct Name { field: type }`, and write functions on it";
constexpr std::string_view use_lambda = "a lambda is written `|x| x * 2`";
constexpr std::string_view use_if = "write `if` and `else if`";
constexpr std::string_view use_fail = "`fail(message)` ends a program with an error, which cannot be caught";
constexpr Habit habits[] = {
    {"&&", "write `and`"},
    {"&", "write `and`; join strings with `+`"},
    {"||", "write `or`"},
    {"!", "write `not`"},
    {"**", "write `^`"},
    {"===", "write `==`"},
    {"!==", "write `!=`"},
    {"<>", "write `!=`"},
    {"++", "write `+= 1`"},
    {"//=", "write `x = x // ...`"},
    {"^=", "write `x = x ^ ...`"},
    {":=", "declare with `let x = ...` or `var x = ...`"},
    {"=>", use_lambda},
    {"?.", "unwrap an optional with `if let value = optional { ... }` or `??`"},
    {"...", "a range is `0..n`, or `1..=n` with its end"},
    {"\\", "a line goes on after an operator or inside brackets"},
    {"$", "write the amount and then its code: `5 USD`"},
    {"€", "write the amount and then its code: `5 EUR`"},
    {"£", "write the amount and then its code: `5 GBP`"},
    {"¥", "write the amount and then its code: `500 JPY`"},
    {"def", use_fn},
    {"function", use_fn},
    {"func", use_fn},
    {"fun", use_fn},
    {"class", use_struct},
    {"const", "write `let`"},
    {"mut", "write `var` for a variable that changes"},
    {"elif", "write `else if`"},
    {"elsif", "write `else if`"},
    {"elseif", "write `else if`"},
    {"then", "a branch is a block: `if condition { a } else { b }`"},
    {"is", "write `==`"},
    {"switch", use_if},
    {"match", use_if},
    {"do", "write `while condition { ... }`"},
    {"loop", "write `while true { ... }`"},
    {"try", use_fail},
    {"throw", use_fail},
    {"raise", use_fail},
};

constexpr Prefix prefixes[] = {{"-", Minus}, {"not", Not}};
constexpr Infix infixes[] = {
    {"+", Sum},
    {"-", Sum},
    {"*", Product},
    {"/", Product},
    {"//", Product},
    {"%", Product},
    {".*", Product},
    {"^", Power, Grouping::Right},
    {.spelling = "to", .level = Conversion, .rest = conversion},
    {"..", Range, Grouping::Never, NodeKind::Range},
    {"..=", Range, Grouping::Never, NodeKind::Range},
    {"??", Coalesce, Grouping::Right, NodeKind::Coalesce},
    {"==", Comparison, Grouping::Never},
    {"!=", Comparison, Grouping::Never},
    {"<", Comparison, Grouping::Never},
    {"<=", Comparison, Grouping::Never},
    {">", Comparison, Grouping::Never},
    {">=", Comparison, Grouping::Never},
    {"in", Comparison, Grouping::Never},
    {.spelling = "not", .level = Comparison, .grouping = Grouping::Never, .rest = not_in},
    {"and", And, Grouping::Left, NodeKind::And},
    {"or", Or, Grouping::Left, NodeKind::Or},
};

constexpr Grammar grammar{
    .lexicon = {.language = "Reckon",
                .keywords = keywords,
                .signs = "(),=.{}[]:+-*/%<>|^?;",
                .long_signs = long_signs,
                .comments = comments,
                .habits = habits,
                .misspellings = misspellings,
                .names = {.any_script = true, .leading_underscore = true},
                .numbers = {.fraction = TokenKind::Decimal,
                            .exponents = true,
                            .underscores = true,
                            .percentages = true,
                            .touching_names = true},
                .interpolation = true,
                .scan = scan},
    .prefixes = prefixes,
    .infixes = infixes,
    .statement_words = statement_words,
    .lines = Lines::EndIfWhole,
    .trailing_commas = true,
    .program = program,
    .statement = statement,
    .operand = operand,
    .definition_here = definition_here,
    .definition = definition,
    .review = review,
    .advise = advise,
};

}  // namespace
}  // namespace reckon_syntax

const syntax::Grammar& reckon_grammar() {
    return reckon_syntax::grammar;
}

}  // namespace rk::dialects
