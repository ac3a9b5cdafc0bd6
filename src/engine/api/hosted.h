#pragma once

#include "engine/posix_host.h"
#include "reckon/reckon.h"

namespace rk::engine {

/// The files and the clock that a host's options give, and the machine's where they give none.
class Hosted final : public PosixHost {
public:
    Hosted(Guard& guard, const reckon::Options& options) : PosixHost(guard), options_(options) {}

    bool exists(const std::string& path) override;
    std::string resolve(const std::string& path) override;
    std::unique_ptr<Reader> open(const std::string& path) override;
    std::unique_ptr<Writer> replace(const std::string& path) override;
    int64_t today() override;

private:
    std::optional<std::string> fetch(const std::string& path);

    const reckon::Options& options_;
};

}  // namespace rk::engine
