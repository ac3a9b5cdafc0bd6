#pragma once

#include "base/diagnostic.h"
#include "base/host.h"

namespace rk::engine {

/// Another host's clock, and no files.
class Sandbox final : public Host {
public:
    explicit Sandbox(Host& outer) : outer_(outer) {}

    bool exists(const std::string& /*path*/) override { return false; }
    std::unique_ptr<Reader> open(const std::string& path) override { raise(Code::sandboxed, excerpt(path)); }
    std::unique_ptr<Writer> replace(const std::string& path) override {
        raise(Code::sandboxed, excerpt(path));
    }
    int64_t today() override { return outer_.today(); }
    void progress(std::string_view path, uint64_t done, uint64_t total, bool finished) override {
        outer_.progress(path, done, total, finished);
    }

private:
    Host& outer_;
};

}  // namespace rk::engine
