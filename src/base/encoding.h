#pragma once

#include <string>
#include <string_view>

#include "base/host.h"

namespace rk {

/// A source file as the lexer wants it: valid UTF-8 with no byte-order mark, whose lines end in "\n". The
/// bytes are read as Decoder reads them. Raises Code::source_encoding, with its place in the file `name`.
std::string decode_source(std::string bytes, std::string_view name, std::string_view encoding = "");

/// Bytes in memory as a Reader. It does not own them.
class MemoryReader final : public Reader {
public:
    explicit MemoryReader(std::string_view bytes) : bytes_(bytes) {}

    size_t read(char* buffer, size_t capacity) override;
    std::optional<uint64_t> size() const override { return bytes_.size(); }
    void rewind() override { at_ = 0; }

private:
    std::string_view bytes_;
    size_t at_ = 0;
};

/// Turns a stream of bytes into valid UTF-8, in constant memory. Line ends are left as they are.
class Decoder {
public:
    /// The least capacity that read() takes.
    static constexpr size_t least_room = 16;

    /// A byte-order mark, or the zeros of UTF-16, outrank `encoding`, which is UTF-8 if empty.
    /// Raises Code::unknown_encoding.
    Decoder(Reader& reader, std::string_view encoding);
    ~Decoder();
    Decoder(const Decoder&) = delete;
    Decoder& operator=(const Decoder&) = delete;

    /// Gives whole characters. Returns 0 at the end, and where the bytes stop being valid.
    size_t read(char* buffer, size_t capacity);
    void rewind();

    /// The byte at which read() stopped, if that was not the end.
    std::optional<unsigned char> bad_byte() const { return bad_byte_; }
    const std::string& encoding() const { return encoding_; }
    uint64_t bytes_read() const { return bytes_read_; }

private:
    std::string_view pending() const { return std::string_view(input_).substr(used_, filled_ - used_); }
    bool fetch();
    void start();
    void choose(std::string_view encoding);
    size_t copy(char* buffer, size_t capacity);
    size_t convert(char* buffer, size_t capacity);

    Reader& reader_;
    std::string encoding_;
    void* converter_ = nullptr;  ///< an iconv_t; null for UTF-8
    std::string input_;
    size_t used_ = 0;
    size_t filled_ = 0;
    uint64_t bytes_read_ = 0;
    bool started_ = false;
    bool ended_ = false;
    std::optional<unsigned char> bad_byte_;
};

}  // namespace rk
