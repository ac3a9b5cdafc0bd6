#pragma once

#include <cstdint>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

namespace rk {

/// A range of bytes. Offsets run on from file to file, so a span also tells its file. Offset 0 is nowhere.
struct Span {
    uint32_t begin = 0;
    uint32_t end = 0;

    explicit operator bool() const { return begin != 0; }
    bool operator==(const Span&) const = default;
    Span to(Span last) const { return {begin, last.end}; }
};

struct SourceFile {
    std::string name;
    std::string text;  ///< valid UTF-8 whose lines end in "\n" alone
    uint32_t base;     ///< the offset of text[0]

    Span span(size_t from, size_t to) const {
        return {base + static_cast<uint32_t>(from), base + static_cast<uint32_t>(to)};
    }
};

/// Lines and columns count from 1. Columns count characters.
struct Location {
    const SourceFile* file;
    uint32_t line;
    uint32_t column;
    std::string_view line_text;
};

/// Every file of one program. References to files stay valid.
class Sources {
public:
    /// Raises Code::source_too_large.
    const SourceFile& add(std::string name, std::string text);

    const SourceFile& file_at(uint32_t offset) const;
    Location locate(uint32_t offset) const;
    std::string_view text(Span span) const;

private:
    size_t index_at(uint32_t offset) const;

    std::deque<SourceFile> files_;
    mutable std::vector<std::vector<uint32_t>> line_starts_;  ///< by file, filled on first use
    uint32_t next_base_ = 1;
};

}  // namespace rk
