// Runs the programs in the README and the manual.

#include <gtest/gtest.h>
#include <unistd.h>

#include "dialects/dialect.h"
#include "programs/runner.h"
#include "support/files.h"

namespace rk::test {
namespace {

struct FencedBlock {
    std::string language;
    std::string remark;  ///< what follows the language
    std::string text;
    size_t line;
    bool follows_directly;  ///< only blank lines part it from the block before
};

std::vector<FencedBlock> blocks_of(const std::string& page) {
    std::vector<FencedBlock> blocks;
    std::optional<size_t> indent;  // of the open block
    bool follows_directly = false;
    size_t number = 0;
    for (const std::string& line : lines_of(page)) {
        ++number;
        const size_t start = std::min(line.find_first_not_of(' '), line.size());
        const bool is_fence = line.compare(start, 3, "```") == 0;
        if (indent && !is_fence) {
            blocks.back().text += line.substr(std::min(start, *indent)) + "\n";
        } else if (indent) {
            indent.reset();
            follows_directly = true;
        } else if (is_fence) {
            indent = start;
            FencedBlock& block =
                blocks.emplace_back(FencedBlock{.line = number, .follows_directly = follows_directly});
            std::istringstream(line.substr(start + 3)) >> block.language >> block.remark;
        } else if (start < line.size()) {
            follows_directly = false;
        }
    }
    return blocks;
}

void test_block(const FencedBlock& block, const std::optional<std::string>& shown) {
    ASSERT_TRUE(block.remark.empty() || block.remark == "fails") << "unknown remark " << block.remark;
    const bool should_fail = block.remark == "fails";
    const std::string_view extension = engine::dialect_named(block.language)->extension;

    // The program has the name that the shown diagnostic gives it.
    std::string name = "example" + std::string(extension);
    for (const std::string& line : lines_of(shown.value_or(""))) {
        const std::string file = line.substr(0, line.find(':'));
        if (file.ends_with(extension) && line.find(": error: ") != std::string::npos) name = file;
    }
    const Directives directives = read_directives(name, block.text);
    run_every_way(engine::Source::buffer(name, block.text), directives, RECKON_ROOT "/examples",
                  [&](const Observed& seen) {
                      EXPECT_EQ(seen.outcome.ok(), !should_fail) << seen.errors;
                      if (shown) expect_output(seen.output + (should_fail ? seen.errors : ""), *shown);
                  });
}

bool add_pages() {
    std::vector<std::string> pages;
    for (const std::string& file : files_below(RECKON_ROOT "/docs"))
        if (file.ends_with(".md")) pages.push_back("docs/" + file);
    if (access(RECKON_ROOT "/README.md", F_OK) == 0) pages.emplace_back("README.md");
    for (const std::string& page : pages) {
        const std::string path = RECKON_ROOT "/" + page;
        const std::vector<FencedBlock> blocks = blocks_of(read_file(path));
        for (size_t i = 0; i < blocks.size(); ++i) {
            const FencedBlock& block = blocks[i];
            if (engine::dialect_named(block.language) == nullptr || block.remark == "norun") continue;
            std::optional<std::string> shown;
            if (i + 1 < blocks.size() && blocks[i + 1].language == "output" && blocks[i + 1].follows_directly)
                shown = blocks[i + 1].text;
            add_test(page, fmt::format("line{}", block.line), path, block.line,
                     [=] { test_block(block, shown); });
        }
    }
    return true;
}

[[maybe_unused]] const bool has_added_pages = add_pages();

TEST(Docs, BlocksAreFoundWithTheirRemarksAndIndents) {
    const auto blocks = blocks_of("```reckon fails\na\n```\n\n```output\n```\ntext\n  ```cmm\n   b\n  ```\n");
    ASSERT_EQ(blocks.size(), 3U);
    EXPECT_EQ(blocks[0].remark, "fails");
    EXPECT_TRUE(blocks[1].follows_directly);
    EXPECT_FALSE(blocks[2].follows_directly);
    EXPECT_EQ(blocks[2].text, " b\n");
}

}  // namespace
}  // namespace rk::test
