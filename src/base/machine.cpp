#include "base/machine.h"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <charconv>
#include <optional>
#include <string>

namespace rk {
namespace {

/// The start of a small file that the kernel makes up; empty if there is none.
std::string kernel_file(const std::string& path) {
    const int file = ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
    if (file < 0) return {};
    char text[4096];
    const ssize_t length = ::read(file, text, sizeof text);
    ::close(file);
    return {text, static_cast<size_t>(std::max<ssize_t>(length, 0))};
}

/// What follows `label` on its line.
std::string_view rest_of_line(std::string_view text, std::string_view label) {
    const size_t at = text.find(label);
    if (at == std::string_view::npos) return {};
    text.remove_prefix(at + label.size());
    return text.substr(0, text.find('\n'));
}

std::optional<size_t> leading_number(std::string_view text) {
    text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
    size_t number = 0;
    if (std::from_chars(text.data(), text.data() + text.size(), number).ec != std::errc{}) return {};
    return number;
}

size_t physical_memory_within_reach() {
    const auto available = leading_number(rest_of_line(kernel_file("/proc/meminfo"), "MemAvailable:"));
    const auto held = leading_number(rest_of_line(kernel_file("/proc/self/status"), "RssAnon:"));
    if (available) return (*available + held.value_or(0)) * 1024;
    return static_cast<size_t>(sysconf(_SC_PHYS_PAGES)) * static_cast<size_t>(sysconf(_SC_PAGESIZE));
}

/// The tightest limit of a control group and of those above it.
size_t group_limit(const std::string& root, std::string_view group, const char* file) {
    size_t limit = SIZE_MAX;
    for (;; group = group.substr(0, group.rfind('/'))) {
        limit =
            std::min(limit, leading_number(kernel_file(root + std::string(group) + file)).value_or(SIZE_MAX));
        if (!group.starts_with('/')) return limit;
    }
}

}  // namespace

size_t memory_within_reach() {
    const std::string groups = "\n" + kernel_file("/proc/self/cgroup");
    return std::min(
        {physical_memory_within_reach(),
         group_limit("/sys/fs/cgroup", rest_of_line(groups, "\n0::"), "/memory.max"),
         group_limit("/sys/fs/cgroup/memory", rest_of_line(groups, ":memory:"), "/memory.limit_in_bytes")});
}

}  // namespace rk
