#include "ui/files.h"

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <filesystem>

#include "base/diagnostic.h"
#include "base/encoding.h"
#include "engine/posix_host.h"

namespace rk::ui {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";

std::string too_large() {
    return fmt::format("the workbench takes files of up to {} MiB", most_document_bytes >> 20);
}

/// Nothing if there is no such file.
std::optional<std::string> read_bytes(const std::string& path) {
    Guard guard;
    engine::PosixHost host(guard);
    if (!host.exists(path)) return std::nullopt;
    const std::unique_ptr<Reader> reader = host.open(path);
    if (!reader->size()) raise(Code::unreadable_file, excerpt(path), "it is not a plain file");
    Charge charge(guard);
    std::string bytes = reader->read_rest(charge, most_document_bytes);
    if (bytes.size() > most_document_bytes) raise(Code::unreadable_file, excerpt(path), too_large());
    return bytes;
}

std::string version_of(const std::optional<std::string>& bytes) {
    return bytes ? fmt::format("{}-{:x}", bytes->size(), std::hash<std::string>{}(*bytes)) : "";
}

std::string in_style_of(std::string_view old, std::string_view text) {
    const bool has_returns = old.find("\r\n") != std::string_view::npos;
    std::string bytes(old.starts_with(byte_order_mark) ? byte_order_mark : "");
    for (const char byte : text) {
        if (byte == '\n' && has_returns) bytes += '\r';
        bytes += byte;
    }
    return bytes;
}

}  // namespace

Document read_document(const std::string& path) {
    const std::optional<std::string> bytes = read_bytes(path);
    return {decode_source(bytes.value_or(""), path), version_of(bytes)};
}

std::optional<std::string> save_document(const std::string& path, std::string_view text,
                                         const std::optional<std::string>& expected_version) {
    const std::optional<std::string> old = read_bytes(path);
    const std::string bytes = in_style_of(old.value_or(""), text);
    if (expected_version && *expected_version != version_of(old) && old != bytes) return std::nullopt;
    if (bytes.size() > most_document_bytes) raise(Code::unwritable_file, excerpt(path), too_large());
    write_file(path, bytes);
    return version_of(bytes);
}

std::vector<std::string> list_folder(const std::string& folder) {
    std::vector<std::string> names;
    std::error_code failure;
    std::error_code ignored;
    for (fs::directory_iterator at(folder, failure); !failure && at != fs::directory_iterator();
         at.increment(failure)) {
        const std::string name = at->path().filename();
        if (!name.starts_with('.')) names.push_back(at->is_directory(ignored) ? name + "/" : name);
    }
    if (failure) raise(Code::unreadable_file, excerpt(folder), engine::explain_errno(failure.value()));
    std::sort(names.begin(), names.end());
    std::stable_partition(names.begin(), names.end(),
                          [](const std::string& name) { return name.ends_with('/'); });
    return names;
}

std::string absolute(const std::string& path) {
    std::error_code failure;
    const fs::path full = fs::absolute(path, failure);
    const fs::path folder = fs::canonical(full.parent_path(), failure);
    return failure ? path : (folder / full.filename()).lexically_normal().string();
}

void write_file(const std::string& path, std::string_view bytes) {
    Guard guard;
    const std::unique_ptr<Writer> writer = engine::PosixHost(guard).replace(path);
    writer->write(bytes);
    writer->commit();
}

void make_folders(const std::string& path) {
    std::error_code failure;
    fs::create_directories(path, failure);
    if (failure) raise(Code::unwritable_file, excerpt(path), engine::explain_errno(failure.value()));
}

PrivateFolder::PrivateFolder() {
    std::error_code failure;
    const fs::path parent = fs::temp_directory_path(failure);
    path_ = absolute(((failure ? "/tmp" : parent) / "reckon-ui-XXXXXX").string());
    if (mkdtemp(path_.data()) == nullptr)
        raise(Code::unwritable_file, excerpt(path_), engine::explain_errno(errno));
}

PrivateFolder::~PrivateFolder() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
}

}  // namespace rk::ui
