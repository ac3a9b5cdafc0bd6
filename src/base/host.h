#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace rk {

class Charge;

/// A file or standard input, open for reading. Failures are raised as errors that name it.
class Reader {
public:
    virtual ~Reader() = default;
    /// Returns 0 at the end.
    virtual size_t read(char* buffer, size_t capacity) = 0;
    /// Known only for what can be rewound.
    virtual std::optional<uint64_t> size() const = 0;
    virtual void rewind() = 0;

    /// All that is left, or the first `most` bytes and one more. Their memory is added to `charge`.
    std::string read_rest(Charge& charge, size_t most = SIZE_MAX);
};

/// The new content of a file. The old file stays whole unless commit() succeeds.
class Writer {
public:
    virtual ~Writer() = default;
    virtual void write(std::string_view bytes) = 0;
    virtual void commit() = 0;
};

/// The world outside, as far as the engine sees it.
class Host {
public:
    virtual ~Host() = default;
    virtual bool exists(const std::string& path) = 0;
    /// The same text for every path that leads to one file or folder.
    virtual std::string resolve(const std::string& path) { return path; }
    virtual std::unique_ptr<Reader> open(const std::string& path) = 0;
    virtual std::unique_ptr<Writer> replace(const std::string& path) = 0;
    /// Days since 1970-01-01, in local time.
    virtual int64_t today() = 0;
    /// Called now and then while `path` is read, and with `finished` at the end. `total` is 0 if unknown.
    virtual void progress(std::string_view /*path*/, uint64_t /*done*/, uint64_t /*total*/,
                          bool /*finished*/) {}
};

}  // namespace rk
