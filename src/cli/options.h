#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/session.h"

namespace rk::cli {

/// What the options on the command line ask for.
struct Options {
    engine::Settings settings;
    engine::Bounds bounds;
    std::optional<std::string> code;
    std::optional<engine::Stage> dump;
    bool result = false;
    bool check = false;
    bool help = false;
    bool version = false;
};

/// The words of a command line that are still to be read. The one before them is any word.
using Words = std::span<char*>;

/// Reads options up to the first other word, and returns the words from there on. `was_dashes` tells whether
/// `--` ended them. Raises Code::invalid_setting.
Words read_leading_options(Words words, Options& options, bool& was_dashes);
/// Reads the options wherever they stand, and returns the other words.
Words read_all_options(Words words, Options& options);

/// A line for each option.
std::string describe_options();

}  // namespace rk::cli
