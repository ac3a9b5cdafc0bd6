#pragma once

#include <nlohmann/json.hpp>

namespace rk::ui {

using Json = nlohmann::json;

/// Bytes that are not UTF-8, as in some file names, become the replacement character.
inline std::string to_text(const Json& json) {
    return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

}  // namespace rk::ui
