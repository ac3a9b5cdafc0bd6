#pragma once

#include <span>
#include <string_view>

#include "base/diagnostic.h"

namespace rk {

/// The index of `text` among `names`, ignoring case. Otherwise raises `unknown` with the text and the names.
size_t choose(std::string_view text, std::span<const std::string_view> names, Code unknown);

}  // namespace rk
