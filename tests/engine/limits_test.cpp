// Each limit from both sides, end to end: generated programs give their answer, or one clear refusal.

#include "base/limits.h"

#include "dialects/dialect.h"
#include "ir/builder.h"
#include "ir/prepare.h"
#include "support/errors.h"
#include "support/files.h"
#include "support/harness.h"
#include "support/text.h"
#include "syntax/parse.h"

namespace rk::engine {
namespace {

/// AddressSanitizer makes frames larger and everything slower, so the dearest programs shrink under it.
#ifdef __SANITIZE_ADDRESS__
constexpr int shrinkage = 10;
#else
constexpr int shrinkage = 1;
#endif

constexpr Bounds roomy{.timeout_seconds = 300, .max_memory = size_t{1} << 30};

/// `count` copies of `pattern`, in which `{0}` is the copy's number and `{1}` the next one's.
std::string series(int count, std::string_view pattern) {
    std::string text;
    for (int i = 0; i < count; ++i) text += fmt::format(fmt::runtime(pattern), i, i + 1);
    return text;
}

std::string copies(int count, std::string_view text) {
    std::string result;
    while (count-- > 0) result += text;
    return result;
}

/// What it takes to write the same program in each language.
struct Phrases {
    const char* file;
    /// Defines `same(a)` and `depth(a)`, which recurses `a` times. Opens `main` and sets `n` to 0.
    const char* head;
    const char* tail;  ///< prints `n`
    const char* end = ";\n";
    const char* open = " { ";
    const char* close = " }";
    const char* otherwise = " else ";
    const char* both = " && ";
    const char* before_number = "";
    const char* after_number = "";

    std::string program(const std::string& body) const { return head + ("  " + body) + "\n" + tail; }
    std::string printed(int number) const { return before_number + std::to_string(number) + after_number; }
};

constexpr Phrases languages[] = {
    {.file = "a.rk",
     .head =
         "fn same(a: int) = a\nfn depth(a: int) -> int { if a == 0 { return 0 }; return depth(a - 1) + 1 }\n"
         "fn main() {\n  var n = 0\n",
     .tail = "  print(n)\n}\nmain()\n",
     .end = "\n",
     .both = " and ",
     .after_number = "\n"},
    {.file = "a.cmm",
     .head = "int same(int a) { return a; }\nint depth(int a) { if (a == 0) return 0; return depth(a - 1) + "
             "1; }\n"
             "int main() {\n  int n = 0;\n",
     .tail = "  print(n);\n}\n"},
    {.file = "a.cur",
     .head = "num same(num a) { return a; }\nnum depth(num a) { if (a == 0) { return 0; } return depth(a - "
             "1) + 1; }\n"
             "void main() {\n  num n = 0;\n",
     .tail = "  print(n);\n}\n",
     .both = " and "},
    {.file = "a.dt",
     .head = "fun int same(int a):\n  return a\nfun int depth(int a):\n  if a == 0:\n    return 0\n"
             "  return depth(a - 1) + 1\nfun int main():\n  int n = 0\n",
     .tail = "  print(\"\" + n)\n  return 0\n",
     .end = "\n  ",
     .open = ": ",
     .close = "",
     .otherwise = "else ",
     .both = " and "},
    {.file = "a.mx",
     .head = "function same(a) { return a; }\nfunction depth(a) { if (a == 0) { return 0; } return depth(a - "
             "1) + 1; }\n"
             "function main() {\n  var n = 0;\n",
     .tail = "  print(n);\n}\n",
     .after_number = "\n"},
    {.file = "a.simpl",
     .head =
         "func same(a) { return a; }\nfunc depth(a) { if (a == 0) { return 0; } return depth(a - 1) + 1; }\n"
         "func main() {\n  n := 0;\n",
     .tail = "  print(n);\n}\n",
     .before_number = "[",
     .after_number = "]"},
};

class Limits : public testing::TestWithParam<BackendKind> {
protected:
    Limits() { test::write_file("currency_config.cfg", "\\ EUR USD;\nEUR 1 2;\nUSD 0.5 1;\n"); }

    static void expect_output(std::string source, const std::string& output, const char* file = "a.rk") {
        SCOPED_TRACE(file + (": " + source.substr(0, 400)));
        test::Harness harness({.backend = GetParam()}, "", roomy);
        EXPECT_EQ(harness.session.run(Source::text(file, std::move(source))).exit_status(), 0);
        EXPECT_EQ(harness.errors(), "");
        EXPECT_EQ(harness.output.str(), output);
    }

    /// Returns the one diagnostic as it is shown.
    static std::string expect_refusal(std::string source, Code code, int status = 65,
                                      const char* file = "a.rk", Bounds bounds = roomy) {
        SCOPED_TRACE(file + (": " + source.substr(0, 400)));
        test::Harness harness({.backend = GetParam()}, "", bounds);
        EXPECT_EQ(harness.session.run(Source::text(file, std::move(source))).exit_status(), status);
        EXPECT_EQ(harness.output.str(), "");
        EXPECT_TRUE(harness.reported.size() == 1 && harness.reported[0].code == code) << harness.errors();
        EXPECT_LT(harness.errors().size(), 8000U);
        return harness.errors();
    }

    using Body = std::function<std::string(const Phrases&, int size)>;

    /// In each language, `body` sets `n` to its size when that is one of `sizes`, and is refused at
    /// `too_large`.
    static void expect_limit(std::initializer_list<int> sizes, int too_large, Code code, const Body& body) {
        for (const Phrases& in : languages) {
            for (const int size : sizes) expect_output(in.program(body(in, size)), in.printed(size), in.file);
            expect_refusal(in.program(body(in, too_large)), code, 65, in.file);
        }
    }
    /// The function's body is the first level.
    static void expect_nesting(const Body& body) {
        expect_limit({150, limits::nesting}, limits::nesting + 1, Code::nesting_too_deep, body);
    }
    static void expect_chain(const Body& body) {
        expect_limit({10'000 / shrinkage}, limits::chain_links + 1, Code::chain_too_long, body);
    }

    const test::Scratch scratch;
};
INSTANTIATE_TEST_SUITE_P(Vm, Limits, testing::Values(BackendKind::Vm));
#if RECKON_NATIVE
INSTANTIATE_TEST_SUITE_P(Native, Limits, testing::Values(BackendKind::Native));
#endif

TEST_P(Limits, NestedBracketsCallsAndBlocks) {
    for (const char* open : {"(1 + ", "same(1 + "})
        expect_nesting([&](const Phrases& in, int levels) {
            return "n = " + copies(levels - 1, open) + "1" + copies(levels - 1, ")") + in.end;
        });
    expect_nesting([](const Phrases& in, int levels) {
        return copies(levels - 1, std::string("if (n == 0)") + in.open) + fmt::format("n = {}", levels) +
               in.end + copies(levels - 1, in.close);
    });
}

TEST_P(Limits, ChainsOfSumsAndCalls) {
    expect_chain([](const Phrases& in, int links) { return "n = n" + copies(links, " + same(1)") + in.end; });
}

TEST_P(Limits, ChainsOfConditions) {
    expect_chain([](const Phrases& in, int links) {
        return "if ((n == 0)" + copies(links, in.both + std::string("(n == 0)")) + ")" + in.open +
               fmt::format("n = {}", links) + in.end + in.close;
    });
}

TEST_P(Limits, ChainsOfElseIf) {
    expect_chain([](const Phrases& in, int links) {
        // `depth` keeps the passes from deciding the branches.
        std::string text = fmt::format("n = depth({}){}", links - 1, in.end);
        for (int i = 0; i < links; ++i)
            text += fmt::format("{}if (n == {}){}n = {}{}{}", i == 0 ? "" : in.otherwise, i, in.open, i + 1,
                                in.end, in.close);
        return text;
    });
}

TEST_P(Limits, ChainsOfMethodsAndFields) {
    const auto methods = [](int links) {
        return "fn up(a) = a + 1\nprint(0" + copies(links, " .up()") + ")";
    };
    const auto fields = [](int links) {
        return "struct Link { n: int }\nprint(Link(7)" + copies(links / 2, ".n.Link()") + ")";
    };
    const int longest = (limits::chain_links - 10) / shrinkage;
    expect_output(methods(longest), fmt::format("{}\n", longest));
    expect_refusal(methods(limits::chain_links), Code::chain_too_long);
    expect_output(fields(longest), "Link(n: 7)\n");
    expect_refusal(fields(limits::chain_links), Code::chain_too_long);
}

TEST_P(Limits, CallDepth) {
    for (const Phrases& in : languages) {
        expect_output(in.program(std::string("n = depth(100000)") + in.end), in.printed(100'000), in.file);
        expect_refusal(in.program(std::string("n = depth(0 - 1)") + in.end), Code::stack_overflow, 70,
                       in.file, {.timeout_seconds = roomy.timeout_seconds, .max_memory = 8 << 20});
    }
}

TEST_P(Limits, ManyLines) {
    for (const Phrases& in : languages) {
        // The six share all but their grammars, so only the first makes every line a statement.
        const int lines = 200'000 / shrinkage, spacing = &in == languages ? 1 : 20;
        const std::string step = "n = n + 1" + std::string(spacing - 1, '\n') + in.end;
        expect_output(in.program(copies(lines / spacing, step)), in.printed(lines / spacing), in.file);
    }
}

TEST_P(Limits, SourceSize) {
    // No back end sees the padding, so each takes half of the languages.
    const size_t half = std::size(languages) / 2;
    const size_t first = GetParam() == BackendKind::Vm ? 0 : half;
    for (const Phrases& in : std::span(languages).subspan(first, shrinkage == 1 ? half : 1)) {
        const auto padded_to = [&](size_t bytes) {
            std::string text = in.program("");
            text.resize(bytes, ' ');
            return text;
        };
        expect_output(padded_to(limits::source_bytes), in.printed(0), in.file);
        expect_refusal(padded_to(limits::source_bytes + 1), Code::source_too_large, 65, in.file);
    }
}

TEST_P(Limits, ImportsMayChainButNotCircle) {
    constexpr int files = 300;
    for (int i = 0; i < files; ++i)
        test::write_file(fmt::format("{}.rk", i),
                         fmt::format("import \"{1}.rk\"\nfn f{0}() = f{1}() + 1\n", i, i + 1));
    const std::string last = fmt::format("{}.rk", files), definition = fmt::format("fn f{}() = 0\n", files);
    test::write_file(last, definition);
    expect_output("import \"0.rk\"\nprint(f0())", fmt::format("{}\n", files));
    test::write_file(last, "import \"0.rk\"\n" + definition);
    expect_refusal("import \"0.rk\"\nprint(f0())", Code::import_cycle);
}

TEST_P(Limits, ChainsOfInferredResults) {
    const auto chain = [](int length) {
        return series(length, "fn f{0}(x) = f{1}(x) + 1\n") +
               fmt::format("fn f{}(x) = x\nprint(f0(0))", length);
    };
    expect_output(chain(10'000 / shrinkage), fmt::format("{}\n", 10'000 / shrinkage));
    EXPECT_CONTAINS(expect_refusal(chain(10'000), Code::stack_overflow, 65, "a.rk", {.max_memory = 8 << 20}),
                    "the compiler has run out of stack");
}

TEST_P(Limits, Specialisations) {
    const auto uses = [](int types) {
        return "fn first(x) = x.n\nvar n = 0\n" +
               series(types, "struct S{0} {{ n: int }}\nn += first(S{0}(1))\n") + "print(n)";
    };
    expect_output(uses(limits::specialisations), fmt::format("{}\n", limits::specialisations));
    expect_refusal(uses(limits::specialisations + 1), Code::too_many_specialisations);
    expect_refusal("fn grow(x) -> int = grow([x])\nprint(grow(1))", Code::type_too_deep);
}

TEST_P(Limits, DepthOfTypes) {
    const auto nested = [](int depth) {
        return "let v0 = 7\n" + series(depth - 1, "let v{1} = [v{0}]\n") +
               fmt::format("print(v{})", depth - 1);
    };
    expect_output(nested(limits::type_depth),
                  copies(limits::type_depth - 1, "[") + "7" + copies(limits::type_depth - 1, "]") + "\n");
    expect_refusal(nested(limits::type_depth + 1), Code::type_too_deep);
}

TEST_P(Limits, SizeOfAValue) {
    const auto wide = [](int words) {
        return "struct S { " + series(words, "f{0}: int = {1}, ") +
               fmt::format("}}\nprint([S()][0].f{})", words - 1);
    };
    expect_output(wide(limits::value_words), fmt::format("{}\n", limits::value_words));
    expect_refusal(wide(limits::value_words + 1), Code::value_too_large);
}

TEST_P(Limits, RoundsOfInference) {
    // Each round learns the type of one more variable, and the last must learn nothing.
    const auto relay = [](int rounds) {
        return series(rounds - 1, "var v{0} = []\n") + series(rounds - 2, "v{0} = v{1}\n") +
               fmt::format("v{0} = [1]\nprint(v{0})", rounds - 2);
    };
    expect_output(relay(limits::inference_rounds), "[1]\n");
    expect_refusal(relay(limits::inference_rounds + 1), Code::cannot_infer);
}

TEST_P(Limits, AShortProgramThatIsVastOnceWrittenOut) {
    const auto doubled = [](int times) {
        return "struct S { " + series(500, "f{0}: int = 1, ") + "}\nlet s = S()\nfn f0() = s\n" +
               series(times, "fn f{1}(a: S = f{0}(), b: S = f{0}()) -> S = a\n") +
               fmt::format("print(f{}().f0)", times);
    };
    expect_output(doubled(3), "1\n");
    EXPECT_CONTAINS(expect_refusal(doubled(12), Code::out_of_memory, 70, "a.rk", {.max_memory = 64 << 20}),
                    "compiling");
}

TEST(CompilerBounds, ParsersAndPassesStopWhenAsked) {
    Guard guard;
    guard.stop(Guard::Reason::TimedOut);
    for (const Phrases& in : languages) {
        const SourceFile file{in.file, in.program(""), 1};
        EXPECT_RAISES(syntax::reach(dialect_of_path(in.file)->grammar(), file, {.guard = &guard}),
                      Code::timed_out);
    }
    ir::Module module;
    module.functions.push_back(ir::Builder().finish());
    EXPECT_RAISES(ir::prepare(module, true, guard), Code::timed_out);
}

TEST_P(Limits, SizesThatOverflow) {
    for (const char* value :
         {"zeros(4294967296, 4294967296)", "zeros(2305843009213693952, 1)", "identity(3037000500)",
          "zeros(4294967296, 0) * zeros(0, 4294967296)", "fill(2305843009213693953, 1)",
          "repeat(\"abcd\", 4611686018427387905)", "split(1 EUR, 9223372036854775807)"})
        expect_refusal(fmt::format("print({})", value), Code::out_of_memory, 70);
    expect_refusal("function main() { print(generate(4294967296, 4294967296, 1)); }", Code::out_of_memory, 70,
                   "a.mx");
}

TEST_P(Limits, WidthOfAFormat) {
    const auto padded = [](const std::string& width) { return "print(len(\"{1:>" + width + "}\"))"; };
    expect_output(padded(std::to_string(limits::format_width)), fmt::format("{}\n", limits::format_width));
    expect_refusal(padded(std::to_string(limits::format_width + 1)), Code::format_too_large);
    expect_refusal(padded(copies(40, "9")), Code::format_too_large);
}

TEST_P(Limits, GiantCsvCells) {
    const std::string reader =
        "struct Row { note: string }\nfor row: Row in read_csv(\"a.csv\") { print(len(row.note)) }";
    test::write_file("a.csv", "note\n" + std::string(1'000'000, 'x') + "\n");
    expect_output(reader, "1000000\n");
    test::write_file("a.csv", "note\n" + std::string(limits::csv_row_bytes, 'x') + "\n");
    expect_refusal(reader, Code::csv_row_too_long, 70);
}

TEST_P(Limits, NumberAndLengthOfDiagnostics) {
    for (const size_t errors : {limits::diagnostics, limits::diagnostics + 1, 50 * limits::diagnostics}) {
        test::Harness harness({.backend = GetParam()}, "", roomy);
        harness.session.run(Source::text("a.rk", series(static_cast<int>(errors), "print(missing{0}); ")));
        const bool is_cut = errors > limits::diagnostics;
        ASSERT_EQ(harness.reported.size(), limits::diagnostics + (is_cut ? 1 : 0));
        EXPECT_EQ(harness.reported.back().code == Code::diagnostics_left_out, is_cut);
        for (const test::Reported& one : harness.reported) EXPECT_LT(one.text.size(), 1000U);
    }
    for (const size_t bytes : {limits::quoted_bytes, limits::quoted_bytes + 1, size_t{1} << 20}) {
        test::Harness harness({.backend = GetParam()}, "", roomy);
        harness.session.run(Source::text("a.rk", fmt::format("print(int(repeat(\"x\", {})))", bytes)));
        EXPECT_CONTAINS(harness.errors(), '"' + std::string(limits::quoted_bytes, 'x') +
                                              (bytes > limits::quoted_bytes ? "...\"" : "\""));
    }
}

std::string with_each(char old, std::string_view replacement, std::string_view text) {
    std::string result;
    for (const char& c : text) result += c == old ? replacement : std::string_view(&c, 1);
    return result;
}

TEST_P(Limits, SourcesAsEditorsSaveThem) {
    for (const Phrases& in : languages) {
        const std::string plain = in.program(std::string("n = depth(3)") + in.end);
        const std::string windows = with_each('\n', "\r\n", plain);
        std::string little_endian, big_endian;
        for (const char c : windows) {
            little_endian += {c, '\0'};
            big_endian += {'\0', c};
        }
        for (const std::string& saved : {"\xEF\xBB\xBF" + plain, windows, with_each('\n', "\r", plain),
                                         plain.substr(0, plain.size() - 1), with_each(' ', "\u00A0", plain),
                                         "\xFF\xFE" + little_endian, "\xFE\xFF" + big_endian, little_endian})
            expect_output(saved, in.printed(3), in.file);
        EXPECT_CONTAINS(expect_refusal(in.program("\xE9"), Code::source_encoding, 65, in.file), "UTF-8");
    }
}

}  // namespace
}  // namespace rk::engine
