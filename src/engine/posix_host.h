#pragma once

#include "base/guard.h"
#include "base/host.h"

namespace rk::engine {

/// The machine's own files and clock.
class PosixHost : public Host {
public:
    /// The guard can stop a wait for a pipe.
    explicit PosixHost(Guard& guard) : guard_(guard) {}

    bool exists(const std::string& path) override;
    std::string resolve(const std::string& path) override;
    std::unique_ptr<Reader> open(const std::string& path) override;
    /// Follows links and keeps the file's permissions. A device or a pipe is written directly.
    std::unique_ptr<Writer> replace(const std::string& path) override;
    int64_t today() override;

protected:
    Guard& guard_;
};

/// Waits for bytes, polling the guard meanwhile. Returns 0 at the end; raises an error that calls the file
/// `name`.
size_t read_some(int descriptor, char* buffer, size_t capacity, const Guard& guard, std::string_view name);

/// Returns 0, or the errno that kept some of the bytes from being written.
int write_all(int descriptor, std::string_view bytes);

/// An errno in words, starting in lower case.
std::string explain_errno(int number);

}  // namespace rk::engine
