#include "lsp/workspace.h"

#include <fmt/core.h>

#include <climits>
#include <cstdlib>

#include "engine/paths.h"
#include "lsp/uri.h"

namespace rk::lsp {
namespace {

/// Requests wait while a check runs, so one that gets out of hand must end soon.
engine::Bounds with_defaults(engine::Bounds bounds) {
    if (bounds.timeout_seconds == 0) bounds.timeout_seconds = 10;
    if (bounds.max_memory == 0) bounds.max_memory = size_t{1} << 30;
    return bounds;
}

/// `reckon`, `simpl` or `reckon-simpl`.
const dialects::Dialect* dialect_of_language(std::string_view language) {
    constexpr std::string_view prefix = "reckon-";
    return engine::dialect_named(language.substr(language.starts_with(prefix) ? prefix.size() : 0));
}

}  // namespace

Workspace::Workspace(engine::Settings chosen, engine::Bounds bounds)
    : settings(std::move(chosen)), supervisor(with_defaults(bounds)) {}

Document& Workspace::open(const std::string& uri, std::string_view language, std::string text) {
    const std::string path = path_of_uri(uri);
    Document& document = documents_[uri] = {
        .uri = uri, .path = path.empty() ? path : resolve_path(path), .text = std::move(text)};
    document.dialect = settings.dialect;
    if (document.dialect == nullptr) document.dialect = engine::dialect_of_path(path.empty() ? uri : path);
    if (document.dialect == nullptr) document.dialect = dialect_of_language(language);
    distrust_readers_of(document);
    return document;
}

void Workspace::edit(Document& document, std::optional<Range> range, std::string_view text) {
    if (range) {
        const Lines lines(document.text);
        const size_t start = lines.offset_of(range->start);
        document.text.replace(start, std::max(start, lines.offset_of(range->end)) - start, text);
    } else {
        document.text = text;
    }
    document.is_stale = true;
    distrust_readers_of(document);
}

void Workspace::close(const std::string& uri) {
    if (const Document* document = find(uri)) distrust_readers_of(*document);
    documents_.erase(uri);
}

void Workspace::distrust_all() {
    for (auto& entry : documents_) entry.second.is_stale = true;
}

void Workspace::distrust_readers_of(const Document& document) {
    for (auto& entry : documents_) entry.second.is_stale |= entry.second.reads.contains(document.path);
}

Document* Workspace::find(const std::string& uri) {
    const auto found = documents_.find(uri);
    return found == documents_.end() ? nullptr : &found->second;
}

const Document* Workspace::find_by_path(const std::string& resolved) const {
    for (const auto& entry : documents_)
        if (!resolved.empty() && entry.second.path == resolved) return &entry.second;
    return nullptr;
}

std::string resolve_path(const std::string& path) {
    if (path.size() >= PATH_MAX || path.find('\0') != std::string::npos) return path;
    std::string there = path;
    std::string rest;
    char resolved[PATH_MAX];
    while (realpath(there.c_str(), resolved) == nullptr) {
        if (there == "." || there == "/") return path;
        rest = fmt::format("/{}{}", engine::file_name_of(there), rest);
        there = engine::folder_of(there);
    }
    return rest.empty() ? resolved : engine::path_from(resolved, rest.substr(1));
}

}  // namespace rk::lsp
