#include "engine/api/hosted.h"

#include <cerrno>

#include "base/encoding.h"
#include "engine/api/conversion.h"

namespace rk::engine {
namespace {

class HostedReader final : public Reader {
public:
    explicit HostedReader(std::string bytes) : bytes_(std::move(bytes)), reader_(bytes_) {}

    size_t read(char* buffer, size_t capacity) override { return reader_.read(buffer, capacity); }
    std::optional<uint64_t> size() const override { return bytes_.size(); }
    void rewind() override { reader_.rewind(); }

private:
    const std::string bytes_;
    MemoryReader reader_;
};

class HostedWriter final : public Writer {
public:
    HostedWriter(reckon::Files& files, std::string path, Guard& guard)
        : files_(files), path_(std::move(path)), charge_(guard) {}

    void write(std::string_view bytes) override {
        charge_.add(bytes.size());
        bytes_ += bytes;
    }
    void commit() override {
        try {
            files_.write(path_, bytes_);
        } catch (const std::runtime_error& failure) {
            raise(Code::unwritable_file, excerpt(path_), excerpt(failure.what()));
        }
    }

private:
    reckon::Files& files_;
    const std::string path_;
    Charge charge_;
    std::string bytes_;
};

/// Without `.`, and without `..` where a folder precedes it.
std::string plain_path(std::string_view path) {
    const bool is_absolute = path.starts_with('/');
    std::vector<std::string_view> parts;
    while (!path.empty()) {
        const std::string_view part = path.substr(0, path.find('/'));
        path.remove_prefix(std::min(part.size() + 1, path.size()));
        if (part == ".." && !parts.empty() && parts.back() != "..")
            parts.pop_back();
        else if (!part.empty() && part != ".")
            parts.push_back(part);
    }
    std::string plain;
    for (const std::string_view part : parts)
        plain.append(is_absolute || !plain.empty() ? "/" : "").append(part);
    return !plain.empty() ? plain : is_absolute ? "/" : ".";
}

}  // namespace

std::optional<std::string> Hosted::fetch(const std::string& path) {
    try {
        return options_.files->read(plain_path(path));
    } catch (const std::runtime_error& failure) {
        raise(Code::unreadable_file, excerpt(path), excerpt(failure.what()));
    }
}

bool Hosted::exists(const std::string& path) {
    return options_.files != nullptr ? fetch(path).has_value() : PosixHost::exists(path);
}

std::string Hosted::resolve(const std::string& path) {
    return options_.files != nullptr ? plain_path(path) : PosixHost::resolve(path);
}

std::unique_ptr<Reader> Hosted::open(const std::string& path) {
    if (options_.files == nullptr) return PosixHost::open(path);
    std::optional<std::string> bytes = fetch(path);
    if (!bytes) raise(Code::unreadable_file, excerpt(path), explain_errno(ENOENT));
    return std::make_unique<HostedReader>(std::move(*bytes));
}

std::unique_ptr<Writer> Hosted::replace(const std::string& path) {
    if (options_.files == nullptr) return PosixHost::replace(path);
    return std::make_unique<HostedWriter>(*options_.files, plain_path(path), guard_);
}

int64_t Hosted::today() {
    return options_.today ? date_from_host(options_.today()).days : PosixHost::today();
}

}  // namespace rk::engine
