#include "formats/csv/records.h"

#include <algorithm>

#include "base/limits.h"
#include "base/utf8.h"

namespace rk::csv {
namespace {

constexpr size_t block_bytes = size_t{64} << 10;
/// Files that take less to read than a person can notice report no progress.
constexpr uint64_t quiet_bytes = uint64_t{1} << 20;

/// The lowest bit that is set lies in the first byte of `word` that equals `byte`.
uint64_t find_byte(uint64_t word, char byte) {
    const uint64_t difference = word ^ (each_byte * static_cast<unsigned char>(byte));
    return (difference - each_byte) & ~difference & (each_byte << 7);
}

/// The first separator or line end.
inline const char* cell_end(const char* at, char separator) {
    for (;; at += word_bytes) {
        const uint64_t word = word_at(at);
        if (const uint64_t found = find_byte(word, separator) | find_byte(word, '\n') | find_byte(word, '\r'))
            return at + std::countr_zero(found) / 8;
    }
}

/// ASCII that is neither a quote nor a space of any kind.
bool is_plain(char byte) {
    return static_cast<signed char>(byte) > '"';
}

const char* skip_padding(const char* at, char separator) {
    while ((*at == ' ' || *at == '\t') && *at != separator) ++at;
    return at;
}

uint64_t count_line_ends(std::string_view text) {
    uint64_t count = 0;
    for (size_t i = 0; i < text.size(); ++i)
        if (text[i] == '\r' || (text[i] == '\n' && (i == 0 || text[i - 1] != '\r'))) ++count;
    return count;
}

}  // namespace

RecordReader::RecordReader(Reader& reader, std::string name, std::string_view encoding, Guard& guard,
                           Host* watcher)
    : decoder_(reader, encoding),
      name_(std::move(name)),
      guard_(guard),
      charge_(guard, 2 * block_bytes),
      watcher_(watcher),
      size_(reader.size()),
      buffer_(word_bytes, '\n') {}

RecordReader::~RecordReader() {
    if (told_progress_) watcher_->progress(name_, decoder_.bytes_read(), size_.value_or(0), true);
}

bool RecordReader::next() {
    begin_ = next_;
    line_ = next_line_;
    while (!(ended_ && begin_ == end_)) {
        const bool whole = split();
        if ((whole ? next_ : end_) - begin_ > limits::csv_row_bytes)
            throw Error(at_byte(0, describe(Code::csv_row_too_long, limits::csv_row_bytes >> 20)));
        if (whole) return true;
        refill();
    }
    count_ = 0;
    check_encoding();
    return false;
}

bool RecordReader::is_blank() const {
    for (const Cell& cell : cells())
        if (!cell.text.empty() || (cell.quoted && !layout.quotes_everything)) return false;
    return true;
}

bool RecordReader::has_carriage_return() const {
    const std::string_view record(buffer_.data() + begin_, next_ - begin_);
    return record.ends_with('\r') || record.ends_with("\r\n");
}

/// Splits the record at begin_. False if the buffer ends before it is known to.
bool RecordReader::split() {
    const char* const begin = buffer_.data() + begin_;
    const char* const end = buffer_.data() + end_;
    const char separator = layout.separator;
    next_line_ = line_ + 1;
    unescaped_.clear();

    const char* at = begin;
    Cell* cell = cells_.data();
    Cell* room_end = cell + cells_.size();
    for (;; ++cell, ++at) {
        if (cell == room_end) {
            const size_t filled = cells_.size();
            add_cells();
            cell = cells_.data() + filled;
            room_end = cells_.data() + cells_.size();
        }
        const char* const stop = cell_end(at, separator);
        *cell = {{at, static_cast<size_t>(stop - at)}, static_cast<uint32_t>(at - begin), false};
        if (stop == at || (is_plain(*at) && is_plain(stop[-1])))
            at = stop;
        else if (!split_unusual(at, *cell))
            return false;
        if (*at == '\n' || *at == '\r') break;
    }
    if (at + (*at == '\r' ? 1 : 0) >= end && !ended_) return false;
    if (at == end) check_encoding();
    count_ = static_cast<size_t>(cell - cells_.data()) + 1;
    next_ =
        std::min(static_cast<size_t>(at - buffer_.data()) + (at[0] == '\r' && at[1] == '\n' ? 2 : 1), end_);
    return true;
}

/// Finishes a cell that may be quoted or padded, and moves `at` past it.
bool RecordReader::split_unusual(const char*& at, Cell& cell) {
    const Scan scan = split_quoted(at, cell);
    if (scan != Scan::NotQuoted) return scan == Scan::Done;
    at += cell.text.size();
    cell.text = utf8::trim(cell.text);
    return true;
}

RecordReader::Scan RecordReader::split_quoted(const char*& at, Cell& cell) {
    const char* const open = skip_padding(at, layout.separator);
    if (*open != '"') return Scan::NotQuoted;
    const char* const end = buffer_.data() + end_;
    const char* close = open + 1;
    bool has_escapes = false;
    bool has_line_ends = false;
    for (; close != end; ++close) {
        if (*close == '"') {
            if (close[1] != '"') break;
            has_escapes = true;
            ++close;
        }
        has_line_ends |= *close == '\n' || *close == '\r';
    }
    if (close == end) {
        if (!ended_) return Scan::NeedsMore;
        check_encoding();
        throw Error(at_byte(cell.offset, describe(Code::csv_unclosed_quote)));
    }

    const char* const after = skip_padding(close + 1, layout.separator);
    if (*after != layout.separator && *after != '\n' && *after != '\r') {
        // `"Ace" Ltd` is plain text, unless that reading would move a boundary.
        if (close < cell.text.data() + cell.text.size()) return Scan::NotQuoted;
        throw Error(at_byte(cell.offset, describe(Code::csv_stray_quote)));
    }
    const std::string_view inside(open + 1, static_cast<size_t>(close - open - 1));
    if (has_line_ends) next_line_ += count_line_ends(inside);
    cell.text = has_escapes || has_line_ends ? unescaped(inside) : inside;
    cell.quoted = true;
    at = after;
    return Scan::Done;
}

std::string_view RecordReader::unescaped(std::string_view text) {
    // Room for the whole record keeps the views of its earlier cells valid.
    if (unescaped_.capacity() < buffer_.size()) {
        charge_.add(buffer_.size() - unescaped_.capacity());
        unescaped_.reserve(buffer_.size());
    }
    const size_t start = unescaped_.size();
    for (size_t i = 0; i < text.size(); ++i) {
        const bool ends_line = text[i] == '\r' && layout.carriage_returns;
        unescaped_ += ends_line ? '\n' : text[i];
        if (text[i] == '"' || (ends_line && text.substr(i + 1).starts_with('\n'))) ++i;
    }
    return std::string_view(unescaped_).substr(start);
}

void RecordReader::add_cells() {
    if (cells_.size() == limits::csv_columns)
        throw Error(at_byte(0, describe(Code::csv_too_many_columns, limits::csv_columns)));
    const size_t count = std::min(2 * cells_.size() + 16, limits::csv_columns);
    charge_.add((count - cells_.size()) * sizeof(Cell));
    cells_.resize(count);
}

/// Drops what is no longer needed, and at least doubles what there is of the current record, so that
/// splitting a long one again and again takes linear time.
void RecordReader::refill() {
    const bool keeps_mark = mark_ && mark_->offset >= base_ && !size_;
    const size_t dropped = keeps_mark ? mark_->offset - base_ : begin_;
    if (dropped > 0) std::memmove(buffer_.data(), buffer_.data() + dropped, end_ - dropped);
    base_ += dropped;
    begin_ -= dropped;
    next_ = begin_;
    end_ -= dropped;
    const size_t wanted = end_ + std::min(end_ - begin_, limits::csv_row_bytes + 1 - (end_ - begin_));
    do {
        read_block();
    } while (!ended_ && end_ < wanted);
}

void RecordReader::read_block() {
    guard_.poll();
    if (buffer_.size() < end_ + block_bytes / 2) {
        const size_t size = end_ + end_ / 2 + block_bytes;
        charge_.add(size - buffer_.size());
        buffer_.resize(size);
    }
    const size_t count = decoder_.read(buffer_.data() + end_, buffer_.size() - end_ - word_bytes);
    end_ += count;
    ended_ = count == 0;
    std::memset(buffer_.data() + end_, '\n', word_bytes);

    if (watcher_ == nullptr || decoder_.bytes_read() < quiet_bytes) return;
    told_progress_ = !ended_;
    watcher_->progress(name_, decoder_.bytes_read(), size_.value_or(0), ended_);
}

/// Raises an error if the text ends because its bytes cannot be decoded.
void RecordReader::check_encoding() const {
    const std::optional<unsigned char> byte = decoder_.bad_byte();
    if (!byte) return;
    const std::string_view start(buffer_.data(), base_ == 0 ? end_ : 0);
    const bool is_document = start.starts_with("PK\3\4") || start.starts_with("%PDF");
    throw Error(is_document
                    ? at_byte(0, describe(Code::csv_not_text))
                    : at_byte(end_ - begin_, describe(Code::csv_encoding, decoder_.encoding(), int{*byte})));
}

void RecordReader::mark() {
    mark_ = {base_ + begin_, line_};
}

bool RecordReader::can_look_further() const {
    return size_ || !mark_ || base_ + next_ - mark_->offset < limits::csv_look_ahead_bytes;
}

void RecordReader::return_to_mark() {
    const Position mark = mark_.value_or(Position{base_ + begin_, line_});
    mark_.reset();
    if (mark.offset < base_) {
        decoder_.rewind();
        base_ = end_ = 0;
        do {
            base_ += end_;
            end_ = 0;
            read_block();
        } while (!ended_ && base_ + end_ <= mark.offset);
    }
    begin_ = next_ = std::min<uint64_t>(mark.offset - base_, end_);
    line_ = next_line_ = mark.line;
    count_ = 0;
}

Diagnostic RecordReader::at_byte(size_t offset, Diagnostic diagnostic) const {
    const std::string_view rest(buffer_.data() + begin_, end_ - begin_);
    const std::string_view before = rest.substr(0, offset);
    const size_t line_start = before.find_last_of("\r\n") + 1;
    const std::string_view line =
        rest.substr(line_start, rest.find_first_of("\r\n", line_start) - line_start);
    const size_t column = utf8::count_characters(before.substr(line_start)) + 1;
    diagnostic.data = {name_, line_ + count_line_ends(before), static_cast<uint32_t>(column),
                       std::string(line)};
    return diagnostic;
}

Diagnostic RecordReader::at_cell(size_t index, Diagnostic diagnostic) const {
    return at_byte(count_ == 0 ? 0 : cells_[std::min(index, count_ - 1)].offset, std::move(diagnostic));
}

void RecordReader::fail(size_t index, Diagnostic diagnostic) const {
    throw Error(at_cell(index, std::move(diagnostic)));
}

}  // namespace rk::csv
