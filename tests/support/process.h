#pragma once

#include <sys/types.h>

#include <string>
#include <string_view>
#include <vector>

namespace rk::test {

struct Finished {
    int status;  ///< 128 and the signal's number if one ended it
    std::string output;
    std::string errors;
};

/// Runs a command line in Bash, in the working folder, with the build's executables on the PATH.
Finished shell(const std::string& command, std::string_view input = "");

/// A command line like shell()'s, on a terminal of its own.
class Terminal {
public:
    explicit Terminal(const std::string& command);
    ~Terminal();
    Terminal(const Terminal&) = delete;
    Terminal& operator=(const Terminal&) = delete;

    void type(std::string_view keys) const;
    /// Reads until `text` appears, and returns all up to its end that no earlier call has. Throws if it never
    /// does.
    std::string await(std::string_view text);
    /// Waits for the end, and returns the status.
    int finish();

    /// What has been read and not yet returned by await().
    std::string unread;

private:
    bool read_more();

    int terminal_ = -1;
    pid_t child_ = 0;
};

}  // namespace rk::test
