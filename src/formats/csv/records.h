#pragma once

#include <bit>
#include <cstring>
#include <span>
#include <string>
#include <vector>

#include "base/diagnostic.h"
#include "base/encoding.h"
#include "base/guard.h"
#include "base/host.h"

namespace rk::csv {

/// Text is scanned a word at a time. That many bytes may be read from anywhere in a cell's text.
constexpr size_t word_bytes = sizeof(uint64_t);
constexpr uint64_t each_byte = 0x0101'0101'0101'0101;

/// With the first byte lowest.
inline uint64_t word_at(const char* at) {
    uint64_t word = 0;
    std::memcpy(&word, at, word_bytes);
    return std::endian::native == std::endian::little ? word : __builtin_bswap64(word);
}

struct Cell {
    std::string_view text;  ///< without its quotes or, if it has none, without the spaces around it
    uint32_t offset = 0;    ///< of its first byte, within its record
    bool quoted = false;
};

/// How a file's records are written.
struct Layout {
    /// Makes each line one cell.
    static constexpr char no_separator = '\n';

    char separator = ',';
    bool quotes_everything = false;  ///< so quotes say nothing about a cell
    bool carriage_returns = false;   ///< lines end in CR or CRLF; inside a cell, these are read as "\n"
};

/// Splits a file into RFC 4180 records, in constant memory. Lines may end in LF, CRLF or CR.
class RecordReader {
public:
    /// `watcher`, if there is one, is told of the progress.
    RecordReader(Reader& reader, std::string name, std::string_view encoding, Guard& guard,
                 Host* watcher = nullptr);
    ~RecordReader();
    RecordReader(const RecordReader&) = delete;
    RecordReader& operator=(const RecordReader&) = delete;

    /// Moves to the next record; false at the end. Views of the last one are no longer valid.
    bool next();
    std::span<const Cell> cells() const { return {cells_.data(), count_}; }
    /// An empty cell for one that the record lacks.
    const Cell& cell(size_t index) const { return index < count_ ? cells_[index] : lacking_; }
    bool is_blank() const;
    /// Whether the record ends in CR or CRLF.
    bool has_carriage_return() const;
    /// Where the record starts, from 1.
    uint64_t line() const { return line_; }

    /// Remembers the current record or, before the first, the start.
    void mark();
    /// False once input that cannot be rewound is limits::csv_look_ahead_bytes past the mark.
    bool can_look_further() const;
    /// Makes the marked record the next one, and forgets the mark.
    void return_to_mark();

    /// Places a diagnostic at a cell of the current record.
    Diagnostic at_cell(size_t index, Diagnostic diagnostic) const;
    [[noreturn]] void fail(size_t index, Diagnostic diagnostic) const;

    Layout layout;

private:
    enum class Scan : uint8_t { Done, NeedsMore, NotQuoted };

    /// A place in the decoded text.
    struct Position {
        uint64_t offset;
        uint64_t line;
    };

    bool split();
    bool split_unusual(const char*& at, Cell& cell);
    Scan split_quoted(const char*& at, Cell& cell);
    std::string_view unescaped(std::string_view text);
    void add_cells();
    void refill();
    void read_block();
    void check_encoding() const;
    Diagnostic at_byte(size_t offset, Diagnostic diagnostic) const;

    Decoder decoder_;
    std::string name_;
    Guard& guard_;
    Charge charge_;
    Host* watcher_;
    std::optional<uint64_t> size_;
    bool told_progress_ = false;

    std::string buffer_;  ///< text, then a word of line feeds that stop every scan
    uint64_t base_ = 0;   ///< the offset of buffer_[0] in the decoded text
    size_t begin_ = 0;    ///< of the current record
    size_t next_ = 0;     ///< of the one after it
    size_t end_ = 0;
    bool ended_ = false;
    uint64_t line_ = 1;
    uint64_t next_line_ = 1;
    std::optional<Position> mark_;

    std::vector<Cell> cells_;
    size_t count_ = 0;
    Cell lacking_;
    std::string unescaped_;  ///< the text of cells that differ from their bytes
};

}  // namespace rk::csv
