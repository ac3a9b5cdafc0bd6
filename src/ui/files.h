#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace rk::ui {

// Failures here are raised as errors that name the file.

/// The largest file that the editor takes.
constexpr size_t most_document_bytes = size_t{2} << 20;

struct Document {
    std::string text;     ///< UTF-8, with lines that end in "\n"
    std::string version;  ///< changes with the file's bytes; empty if there is no file
};

Document read_document(const std::string& path);
/// Replaces the file atomically, keeping its line ends and UTF-8 byte-order mark, and returns the new
/// version. Writes nothing and returns nothing if that would lose content of an unexpected version.
std::optional<std::string> save_document(const std::string& path, std::string_view text,
                                         const std::optional<std::string>& expected_version);

/// The folders, with a "/" after each, and then the files, sorted. Hidden ones are left out.
std::vector<std::string> list_folder(const std::string& folder);

std::string absolute(const std::string& path);
/// Atomically.
void write_file(const std::string& path, std::string_view bytes);
void make_folders(const std::string& path);

/// A temporary folder that only this user can enter, removed with all that is in it.
class PrivateFolder {
public:
    PrivateFolder();
    ~PrivateFolder();
    PrivateFolder(const PrivateFolder&) = delete;
    PrivateFolder& operator=(const PrivateFolder&) = delete;

    const std::string& path() const { return path_; }

private:
    std::string path_;
};

}  // namespace rk::ui
