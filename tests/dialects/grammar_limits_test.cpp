// What holds in all six grammars: the limits, and a well-formed tree for any text.

#include <random>

#include "base/limits.h"
#include "base/utf8.h"
#include "grammar_fixture.h"

namespace rk::grammar_tests {
namespace {

constexpr Syntax all_syntaxes[] = {in_reckon, in_cmm, in_currency, in_date, in_matrix, in_simpl};

std::string repeated(std::string_view text, int times) {
    std::string result;
    while (times-- > 0) result += text;
    return result;
}

std::string statement_end(const Syntax& language) {
    return language.grammar == in_date.grammar ? "" : ";";
}

/// Expects `make(most)` to be read, and `make(too_many)` to be refused once with `code`.
void expect_limit(const Syntax& language, int most, int too_many, Code code,
                  const std::function<std::string(int)>& make) {
    SCOPED_TRACE(language.wrap(make(2)));
    const Parsed under(language, language.wrap(make(most)));
    EXPECT_EQ(under.faults(), "");
    const Parsed over(language, language.wrap(make(too_many)));
    ASSERT_EQ(over.diagnostics.all().size(), 1) << over.faults();
    EXPECT_EQ(name_of(over.diagnostics.all()[0].code), name_of(code));
    EXPECT_EQ(over.tree[over.root].kind, NodeKind::Program);
    EXPECT_LE(over.tree[over.root].height, limits::chain_links);
}

/// The function's body is one level.
void expect_nesting(const Syntax& language, const char* before, const char* open, const char* inner,
                    const char* close, const std::string& after) {
    expect_limit(language, limits::nesting - 1, limits::nesting, Code::nesting_too_deep,
                 [&](int n) { return before + repeated(open, n) + inner + repeated(close, n) + after; });
}

void expect_chain(const Syntax& language, const char* before, const char* link, const std::string& after) {
    expect_limit(language, limits::chain_links - 10, limits::chain_links + 1, Code::chain_too_long,
                 [&](int n) { return before + repeated(link, n) + after; });
}

TEST(GrammarLimits, Nesting) {
    for (const Syntax& language : all_syntaxes) {
        expect_nesting(language, "n = ", "(", "1", ")", statement_end(language));
        expect_nesting(language, "", "f(", "1", ")", statement_end(language));
        if (language.grammar != in_date.grammar) expect_nesting(language, "", "while (a) {", "", "}", "");
    }
    expect_nesting(in_date, "", "if a: ", "return", "", "");
    expect_nesting(in_cmm, "", "for (;;) ", "break;", "", "");
    expect_nesting(in_reckon, "", "[", "1", "]", "");
    expect_nesting(in_reckon, "", "{1: ", "1", "}", "");
    expect_nesting(in_reckon, "", "|x| {", "1", "}", "");
    expect_nesting(in_reckon, "", "\"{", "1", "}\"", "");
    expect_nesting(in_reckon, "let x: ", "[", "int", "]", " = []");
    EXPECT_EQ(Parsed(in_reckon, repeated("\"{", 9999)).faults(), "1:1 nesting_too_deep");
}

TEST(GrammarLimits, Chains) {
    for (const Syntax& language : all_syntaxes) {
        expect_chain(language, "n = ", "1 + ", "1" + statement_end(language));
        expect_chain(language, "n = ", "- ", "n" + statement_end(language));
        if (language.grammar != in_date.grammar) expect_chain(language, "", "if (a) { } else ", "{ }");
    }
    expect_chain(in_date, "if a: f()", "\n else if a: f()", "");
    expect_chain(in_cmm, "", "a = ", "1;");
    expect_chain(in_cmm, "n = ", "(int)", "1;");
    expect_chain(in_matrix, "m", ".f()", ";");
    expect_chain(in_reckon, "", "2 ^ ", "2");
    expect_chain(in_reckon, "", "|x| ", "x");
    expect_chain(in_reckon, "x", ".f", "");
    expect_chain(in_reckon, "let f: ", "fn() -> ", "int = g");
}

TEST(GrammarLimits, LengthsOfTokensCountCharacters) {
    const syntax::Options options{.max_name = 5, .max_string = 3, .max_digits = 4};
    EXPECT_EQ(Parsed(in_currency, in_currency.wrap("print(\"żó\\n\", żółwy, 12.34);"), options).faults(), "");
    expect_slips(in_currency,
                 {
                     {"żółwie = 1;", Code::name_too_long, "żółwie", "6 characters"},
                     {"print(\"żółw\");", Code::string_too_long, "\"żółw\"", "4 characters"},
                     {"n = 12.345;", Code::number_too_long, "12.345", "5 digits"},
                 },
                 options);
}

TEST(GrammarLimits, GivesUpOnEndlessErrors) {
    for (const Syntax& language : all_syntaxes) {
        const Parsed parsed(language, repeated("~ ", 100'000));
        EXPECT_LE(parsed.diagnostics.error_count(), 11 * limits::diagnostics);
        EXPECT_TRUE(parsed.tree[parsed.root].is_damaged);
    }
}

/// A program for each of all_syntaxes, with a space between any two tokens.
constexpr const char* sample_programs[] = {
    "import \"a.rk\" \ncurrency XAB ( 2 ) \nstruct P { x : [ int ] ? = none , y : { string : fn ( int ) -> "
    "int } } \n"
    "fn f ( a , b : int = 1 ) -> int { \n  if let v = a { return v ?? 0 } else if b not in [ 1 ; 2 ] { b += "
    "2% } \n"
    "  for i : int in 0 .. b { while true { break } } \n} \nlet m = { \"{a:5}\" : | x | x . g ( on : "
    "2024-03-01 ) [ 0 ] } \n"
    "var n = - 5 USD to EUR on d + 1 day \n",
    "int g , h = 2 ; \nvoid f ( int a , double b ) { \n  for ( int i = 0 ; i < a ; i ++ ) if ( ! i ) "
    "continue ; else g = h += ( int ) b ; \n"
    "  while ( a && g ) { print ( \"a\" + .5 ) ; break ; } \n  return ; \n} \n",
    "cur f ( cur a , num b ) { \n  cur c = - a @ a + 2 USD ; \n  if ( ! b < 1 and b ) { print ( \"a\" , c ) "
    "; } else { b = 1. ; } \n  return c ; \n} \n",
    "date d = [2024:03:01] \nfun int f ( timeDiff t , bool b ) : \n  if b or True : \n    d = d + {1y0m2d} "
    "\n  else : \n"
    "    while ! b : \n      print ( ”a” ) \n  return - 1 \n",
    "function f ( a , b ) { \n  var m ; # c # \n  while ( a < b || ! m ) { m . setValue ( 0 , 0 , - a ) ; "
    "continue ; } \n  printf ( \"a\" ) ; \n  return m ; \n} \n",
    "func f ( a , x ) { \n  v := [ 1 , a ] x x ; \n  if ( a % 2 ) { v = - 3 ; } else { print ( \"a\" , v ) ; "
    "} \n  f ( v , 1 ) ; \n} \n",
};

TEST(GrammarReach, OnlyAProgramsOwnGrammarReadsItAll) {
    for (size_t own = 0; own < std::size(all_syntaxes); ++own)
        for (size_t other = 0; other < std::size(all_syntaxes); ++other)
            EXPECT_EQ(
                syntax::reach(all_syntaxes[other].grammar(), {"test", sample_programs[own], 1}) == SIZE_MAX,
                own == other)
                << own << " read as " << other;
}

/// A letter for each child of nodes.def: expression, block, type, parameter or any. A capital may be absent,
/// and `*` repeats the one before it.
std::string_view children_of(NodeKind kind) {
    using enum NodeKind;
    switch (kind) {
        case Group:
        case Amount:
        case NamedArgument:
        case Field:
        case Hole:
        case Yield:
        case Currency: return "e";
        case And:
        case Or:
        case Coalesce:
        case Range:
        case Assign: return "ee";
        case Operator:
        case Call:
        case MethodCall:
        case Matrix:
        case Interpolation: return "ee*";
        case Index: return "eee*";
        case List:
        case Map: return "e*";
        case Block:
        case Sequence:
        case Program: return "a*";
        case If:
        case IfLet: return "ebA";
        case While: return "eb";
        case For: return "AEEb";
        case ForIn: return "Teb";
        case Return: return "E";
        case Let: return "Te";
        case Var:
        case Parameter: return "TE";
        case Function:
        case Lambda: return "Tap*";
        case Struct: return "p*";
        case ListType:
        case OptionalType: return "t";
        case MapType: return "tt";
        case FunctionType: return "Tt*";
        default: return "";
    }
}

bool fits(char letter, NodeKind kind) {
    switch (letter | 0x20) {
        case 'e': return kind <= NodeKind::Lambda || kind == NodeKind::If || kind == NodeKind::IfLet;
        case 'b': return kind == NodeKind::Block;
        case 't': return kind >= NodeKind::NamedType || kind == NodeKind::Invalid;
        case 'p': return kind == NodeKind::Parameter;
        default: return true;
    }
}

bool is_well_formed(const Parsed& parsed, NodeId id) {
    const syntax::Node& node = parsed.tree[id];
    if ((node.kind == NodeKind::Invalid || node.is_damaged) && !parsed.diagnostics.has_errors()) return false;
    if (!node.span || node.span.begin > node.span.end ||
        node.span.end > parsed.file.base + parsed.file.text.size())
        return false;
    if (node.kind == NodeKind::Map && node.child_count % 2 != 0) return false;
    using enum NodeKind;
    for (const NodeKind named : {Name, Operator, Amount, MethodCall, Field, IfLet, ForIn, Let, Var, Function,
                                 Parameter, Struct, NamedType})
        if (node.kind == named && (node.name == syntax::Symbol::Empty || !node.name_span)) return false;

    std::string_view letters = children_of(node.kind);
    for (const NodeId child : parsed.tree.children(id)) {
        if (letters.empty()) return false;
        if (child == NodeId::None
                ? letters[0] >= 'a'
                : !fits(letters[0], parsed.tree[child].kind) || !is_well_formed(parsed, child))
            return false;
        if (letters.substr(1) != "*") letters.remove_prefix(1);
    }
    return letters.empty() || letters.substr(1) == "*";
}

std::vector<std::string> words_of(std::string_view text) {
    std::vector<std::string> words;
    for (size_t end = 0; (end = text.find(' ')) != std::string_view::npos; text.remove_prefix(end + 1))
        words.emplace_back(text.substr(0, end + 1));
    return words;
}

TEST(GrammarRecovery, AnyTextGivesAWellFormedTree) {
    std::mt19937 random(7);
    const std::vector<std::string> noise =
        words_of("\" { } ( ) [ ] ; , : \n \\ ' # /* . | $ é 0 else \"{ void ");
    for (size_t i = 0; i < std::size(all_syntaxes); ++i) {
        const std::vector<std::string> original = words_of(sample_programs[i]);
        for (int round = 0; round < 600; ++round) {
            std::vector<std::string> words = original;
            for (int edits = 1 + round % 4; edits > 0; --edits) {
                std::string& word = words[random() % words.size()];
                const std::vector<std::string>& from = random() % 2 == 0 ? original : noise;
                const std::string& other = from[random() % from.size()];
                const auto edit = random() % 3;
                word = edit == 0 ? "" : edit == 1 ? other : word + other;
            }
            if (round % 5 == 0) words.resize(random() % words.size());
            std::string text;
            for (const std::string& word : words) text += word;
            const Parsed parsed(all_syntaxes[i], text);
            ASSERT_EQ(parsed.tree[parsed.root].kind, NodeKind::Program);
            ASSERT_TRUE(is_well_formed(parsed, parsed.root)) << text << "\n" << parsed.shape(parsed.root);
            for (const Diagnostic& diagnostic : parsed.diagnostics.all()) {
                ASSERT_TRUE(diagnostic.span && diagnostic.span.begin <= diagnostic.span.end) << text;
                ASSERT_TRUE(utf8::is_valid(diagnostic.message + diagnostic.hint)) << text;
            }
        }
    }
}

}  // namespace
}  // namespace rk::grammar_tests
