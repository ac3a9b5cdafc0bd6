// Runs the built-ins' examples, and writes the library reference from their table.

#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>
#include <set>

#include "programs/runner.h"
#include "support/files.h"

namespace rk::test {
namespace {

using check::LibraryEntry;

/// The harness owns the entries' text.
std::vector<LibraryEntry> library_in(Harness& harness) {
    EXPECT_TRUE(harness.session.check(engine::Source::text("empty.rk", "")).ok()) << harness.errors();
    return harness.session.library();
}

/// The last expression is printed, as with `-e`.
void test_example(std::string_view example) {
    constexpr std::string_view arrow = " => ";
    const size_t split = example.rfind(arrow);
    ASSERT_NE(split, std::string_view::npos);
    const std::string code(example.substr(0, split));
    run_every_way(engine::Source::text("example.rk", code), {.arguments = {"--result"}}, "",
                  [&](const Observed& seen) {
                      EXPECT_EQ(seen.errors, "");
                      expect_output(seen.output, std::string(example.substr(split + arrow.size())));
                  });
}

std::string code_span(std::string_view text) {
    std::string span =
        text.find('`') == std::string_view::npos ? fmt::format("`{}`", text) : fmt::format("`` {} ``", text);
    for (size_t at = 0; (at = span.find('\n', at)) != std::string::npos;) span.replace(at, 1, "\\n");
    return span;
}

/// Each name has one item in each of its topics.
std::string reference_page(const std::vector<LibraryEntry>& library) {
    std::vector<std::string_view> topics;
    for (const LibraryEntry& entry : library)
        if (!entry.doc.empty() && std::find(topics.begin(), topics.end(), entry.topic) == topics.end())
            topics.push_back(entry.topic);

    std::string page =
        "# Library reference\n\n"
        "Every built-in of Reckon. `./dev docs` writes this page from their table, and the tests run each "
        "example.\n"
        "`x.f(y)` means `f(x, y)`, and a name that starts with a dot is a field. `T`, `K` and `V` stand for "
        "any one\n"
        "type, and `M` for one money type. After `=>` comes what `print` shows.\n";
    for (const std::string_view topic : topics) {
        page += fmt::format("\n## {}\n\n", topic);
        std::set<std::string_view> done;
        for (const LibraryEntry& first : library) {
            if (first.topic != topic || !done.insert(first.name).second) continue;
            std::string signatures;
            std::string notes;
            for (const LibraryEntry& entry : library) {
                if (entry.topic != topic || entry.name != first.name) continue;
                signatures += code_span(entry.signature) + "\\\n  ";
                if (!entry.doc.empty()) notes.append(notes.empty() ? "" : "\n  ").append(entry.doc);
                if (!entry.example.empty()) notes += "\n  " + code_span(entry.example);
            }
            if (notes.empty()) signatures.erase(signatures.rfind('\\'));
            page += fmt::format("- {}{}\n", signatures, notes);
        }
    }
    return page;
}

TEST(Library, EveryExampleShowsWhatItSays) {
    Harness harness;
    for (const LibraryEntry& entry : library_in(harness)) {
        SCOPED_TRACE(entry.example);
        if (!entry.example.empty()) test_example(entry.example);
    }
}

TEST(Library, EveryNameHasADescriptionAndAnExample) {
    Harness harness;
    const std::vector<LibraryEntry> library = library_in(harness);
    ASSERT_FALSE(library.empty());
    std::set<std::string_view> bare;
    for (const LibraryEntry& entry : library)
        if (isalpha(entry.name.back()) != 0 || isdigit(entry.name.back()) != 0) bare.insert(entry.name);
    for (const LibraryEntry& entry : library)
        if (!entry.doc.empty() && !entry.example.empty()) bare.erase(entry.name);
    EXPECT_EQ(bare, std::set<std::string_view>());
}

TEST(Library, ReferenceIsCurrent) {
    Harness harness;
    const std::string path = RECKON_ROOT "/docs/library.md";
    const std::string page = reference_page(library_in(harness));
    if (getenv("RECKON_WRITE_DOCS") != nullptr) write_file(path, page);
    EXPECT_TRUE(read_file(path) == page) << "run `./dev docs`";
}

}  // namespace
}  // namespace rk::test
