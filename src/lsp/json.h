#pragma once

#include <nlohmann/json.hpp>

#include "lsp/features.h"

/// The protocol's spelling of the server's values.
namespace rk::lsp {

using Json = nlohmann::json;

/// Discarded if the message is not JSON. A stray byte or half a surrogate pair, which an editor's buffer may
/// hold, becomes U+FFFD and so keeps its place.
Json parse_message(std::string_view message);

/// These throw Json::exception if the value has another shape.
Position read_position(const Json& value);
Range read_range(const Json& value);

void to_json(Json& json, const Position& position);
void to_json(Json& json, const Range& range);
void to_json(Json& json, const Place& place);
void to_json(Json& json, const Remark& remark);
void to_json(Json& json, const Problem& problem);
void to_json(Json& json, const Symbol& symbol);
void to_json(Json& json, const Edit& edit);

Json hover_json(const Hover& hover, bool in_markdown);
/// The order is kept.
Json completions_json(const std::vector<Completion>& completions);
/// For a client that cannot take symbols within symbols.
Json flat_symbols_json(const std::vector<Symbol>& symbols, const std::string& uri);

}  // namespace rk::lsp
