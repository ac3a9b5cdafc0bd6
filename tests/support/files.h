#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace rk::test {

/// Throws if the file cannot be read.
std::string read_file(const std::string& path);
/// Makes the folders on the way.
void write_file(const std::string& path, std::string_view bytes);
/// The files in and below a folder, relative to it and sorted. None if there is no such folder.
std::vector<std::string> files_below(const std::string& folder);
std::vector<std::string> lines_of(std::string_view text);

/// A new temporary folder that is the working one for as long as this lives.
class Scratch {
public:
    /// Starts as a copy of `original`, if that is given.
    explicit Scratch(const std::string& original = "");
    ~Scratch();
    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;

    const std::string& path() const { return path_; }

private:
    std::string previous_;
    std::string path_;
};

}  // namespace rk::test
