#include "engine/posix_host.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <climits>
#include <cstdlib>
#include <cstring>
#include <ctime>

#include "base/diagnostic.h"
#include "engine/paths.h"
#include "values/date.h"

namespace rk::engine {
namespace {

[[noreturn]] void fail_to_read(std::string_view path, int number) {
    raise(Code::unreadable_file, excerpt(path), explain_errno(number));
}

[[noreturn]] void fail_to_write(std::string_view path, int number) {
    raise(Code::unwritable_file, excerpt(path), explain_errno(number));
}

/// The system would read such a path only up to the zero, and so reach another file.
bool has_zero_byte(const std::string& path) {
    return path.find('\0') != std::string::npos;
}

class Descriptor {
public:
    Descriptor() = default;
    Descriptor(const Descriptor&) = delete;
    Descriptor& operator=(const Descriptor&) = delete;
    ~Descriptor() {
        if (number_ >= 0) close(number_);
    }

    bool open(const std::string& path, int flags, mode_t mode = 0666) {
        number_ = ::open(path.c_str(), flags | O_CLOEXEC | O_NOCTTY, mode);
        return number_ >= 0;
    }
    int get() const { return number_; }

private:
    int number_ = -1;
};

class FileReader final : public Reader {
public:
    FileReader(const std::string& path, const Guard& guard) : path_(path), guard_(guard) {
        struct stat status {};
        if (!file_.open(path, O_RDONLY | O_NONBLOCK) || fstat(file_.get(), &status) != 0)
            fail_to_read(path, errno);
        if (S_ISDIR(status.st_mode)) fail_to_read(path, EISDIR);
        if (S_ISREG(status.st_mode)) size_ = status.st_size;
    }

    size_t read(char* buffer, size_t capacity) override {
        return read_some(file_.get(), buffer, capacity, guard_, path_);
    }
    std::optional<uint64_t> size() const override { return size_; }
    void rewind() override {
        if (lseek(file_.get(), 0, SEEK_SET) != 0) fail_to_read(path_, errno);
    }

private:
    const std::string path_;
    const Guard& guard_;
    Descriptor file_;
    std::optional<uint64_t> size_;
};

/// Writes to what cannot be replaced: a device, a pipe, or an open descriptor such as /dev/stdout.
class DeviceWriter final : public Writer {
public:
    explicit DeviceWriter(const std::string& path) : path_(path) {
        if (!file_.open(path, O_WRONLY | O_APPEND)) fail_to_write(path, errno);
    }
    void write(std::string_view bytes) override {
        if (const int number = write_all(file_.get(), bytes)) fail_to_write(path_, number);
    }
    void commit() override {}

private:
    const std::string path_;
    Descriptor file_;
};

/// Fills a new file beside the target, then renames it over the target. Where the file system allows, the new
/// file has no name until it is whole, so that not even a killed process leaves it behind.
class ReplacingWriter final : public Writer {
public:
    ReplacingWriter(std::string path, std::string target, const struct stat* old)
        : path_(std::move(path)), target_(std::move(target)) {
        const mode_t mode = old == nullptr ? 0666 : 0600;
        if (access("/proc/self/fd", X_OK) != 0 || !file_.open(folder_of(target_), O_WRONLY | O_TMPFILE, mode))
            take_name(
                [&](const std::string& name) { return file_.open(name, O_WRONLY | O_CREAT | O_EXCL, mode); });
        if (old == nullptr) return;
        // Only root may give a file away, and some file systems have no permissions: both are best efforts.
        std::ignore =
            fchown(file_.get(), old->st_uid, old->st_gid) == 0 || fchown(file_.get(), -1, old->st_gid) == 0;
        fchmod(file_.get(), old->st_mode & ALLPERMS);
    }
    ~ReplacingWriter() override {
        if (!temporary_.empty()) unlink(temporary_.c_str());
    }

    void write(std::string_view bytes) override {
        if (const int number = write_all(file_.get(), bytes)) fail_to_write(path_, number);
    }

    void commit() override {
        if (fsync(file_.get()) != 0 && errno != EINVAL) fail_to_write(path_, errno);
        if (temporary_.empty()) {
            const std::string unnamed = fmt::format("/proc/self/fd/{}", file_.get());
            take_name([&](const std::string& name) {
                return linkat(AT_FDCWD, unnamed.c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) == 0;
            });
        }
        if (rename(temporary_.c_str(), target_.c_str()) != 0) fail_to_write(path_, errno);
        temporary_.clear();
    }

private:
    template <typename Create>
    void take_name(Create create) {
        for (unsigned attempt = 0; temporary_.empty(); ++attempt) {
            std::string name =
                path_from(folder_of(target_), fmt::format(".reckon-{}-{}.tmp", getpid(), attempt));
            if (create(name))
                temporary_ = std::move(name);
            else if (errno != EEXIST)
                fail_to_write(path_, errno);
        }
    }

    const std::string path_;
    const std::string target_;
    std::string temporary_;
    Descriptor file_;
};

std::string real_path(const std::string& path) {
    char resolved[PATH_MAX];
    return realpath(path.c_str(), resolved) != nullptr ? resolved : path;
}

/// Where a chain of links ends, whether or not a file is there. Nothing if it leads to an open descriptor.
std::optional<std::string> end_of_links(std::string path) {
    char target[PATH_MAX];
    for (ssize_t length = 0; (length = readlink(path.c_str(), target, sizeof target)) > 0;) {
        const std::string folder = real_path(folder_of(path));
        if (folder.starts_with("/proc/")) return std::nullopt;
        path = path_from(folder, std::string_view(target, length));
    }
    return path;
}

}  // namespace

bool PosixHost::exists(const std::string& path) {
    return !has_zero_byte(path) && access(path.c_str(), F_OK) == 0;
}

std::string PosixHost::resolve(const std::string& path) {
    return has_zero_byte(path) ? path : real_path(path);
}

std::unique_ptr<Reader> PosixHost::open(const std::string& path) {
    if (has_zero_byte(path)) fail_to_read(path, ENOENT);
    return std::make_unique<FileReader>(path, guard_);
}

std::unique_ptr<Writer> PosixHost::replace(const std::string& path) {
    if (path.empty() || has_zero_byte(path)) fail_to_write(path, ENOENT);
    struct stat old {};
    const bool is_there = stat(path.c_str(), &old) == 0;
    if (!is_there && errno != ENOENT) fail_to_write(path, errno);  // a loop of links ends here
    const std::optional<std::string> target = end_of_links(path);
    if (!target || (is_there && !S_ISREG(old.st_mode))) return std::make_unique<DeviceWriter>(path);
    if (is_there && access(path.c_str(), W_OK) != 0) fail_to_write(path, errno);
    return std::make_unique<ReplacingWriter>(path, *target, is_there ? &old : nullptr);
}

int64_t PosixHost::today() {
    const time_t now = time(nullptr);
    tm local{};
    localtime_r(&now, &local);
    return make_date(local.tm_year + 1900, local.tm_mon + 1, local.tm_mday).value_or(Date{}).days;
}

size_t read_some(int descriptor, char* buffer, size_t capacity, const Guard& guard, std::string_view name) {
    constexpr int milliseconds_between_polls = 100;
    for (;;) {
        guard.poll();
        pollfd readable{descriptor, POLLIN, 0};
        const int ready = poll(&readable, 1, milliseconds_between_polls);
        if (ready == 0) continue;
        const ssize_t count = ready < 0 ? -1 : read(descriptor, buffer, capacity);
        if (count >= 0) return count;
        if (errno != EINTR && errno != EAGAIN) fail_to_read(name, errno);
    }
}

int write_all(int descriptor, std::string_view bytes) {
    while (!bytes.empty()) {
        const ssize_t count = write(descriptor, bytes.data(), bytes.size());
        if (count >= 0) {
            bytes.remove_prefix(count);
        } else if (errno == EAGAIN) {
            pollfd writable{descriptor, POLLOUT, 0};
            poll(&writable, 1, -1);
        } else if (errno != EINTR) {
            return errno;
        }
    }
    return 0;
}

std::string explain_errno(int number) {
    char buffer[128];
    std::string text = strerror_r(number, buffer, sizeof buffer);
    if (text[0] >= 'A' && text[0] <= 'Z') text[0] += 'a' - 'A';
    return text;
}

}  // namespace rk::engine
