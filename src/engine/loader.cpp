#include "engine/loader.h"

#include "base/encoding.h"
#include "base/limits.h"
#include "engine/paths.h"
#include "syntax/parse.h"

namespace rk::engine {
namespace {

/// The dialect whose parser gets furthest.
const dialects::Dialect* dialect_of_text(const SourceFile& file, const syntax::Options& options) {
    const dialects::Dialect* best = nullptr;
    size_t furthest = 0;
    for (const dialects::Dialect& dialect : dialects::all()) {
        const size_t reach = syntax::reach(dialect.grammar(), file, options);
        if (reach == SIZE_MAX) return &dialect;
        if (best == nullptr || reach > furthest) {
            best = &dialect;
            furthest = reach;
        }
    }
    return best;
}

}  // namespace

Loader::Loader(const Settings& settings, Host& host, Host& script_host, Guard& guard,
               Diagnostics& diagnostics)
    : dialect(settings.dialect),
      options_(settings.syntax),
      host_(host),
      script_host_(script_host),
      guard_(guard),
      diagnostics_(diagnostics) {
    options_.guard = &guard;
}

const SourceFile& Loader::decode(std::string name, std::string bytes) {
    if (bytes.size() > limits::source_bytes)
        raise(Code::source_too_large, excerpt(name), limits::source_bytes >> 20);
    std::string text = decode_source(std::move(bytes), name);
    return sources.add(std::move(name), std::move(text));
}

const SourceFile& Loader::add(Source source) {
    const SourceFile& file = decode(
        source.name, source.bytes ? std::move(*source.bytes) : read_source(host_, guard_, source.name));
    if (source.is_path) resolved_paths_[&file] = host_.resolve(source.name);
    if (dialect == nullptr) dialect = dialect_of_path(source.name);
    if (dialect == nullptr) dialect = dialect_of_text(file, options_);
    return file;
}

syntax::NodeId Loader::parse(const SourceFile& file) {
    const syntax::NodeId program = syntax::parse(dialect->grammar(), file, tree, options_, diagnostics_);
    if (const auto path = resolved_paths_.find(&file); path != resolved_paths_.end())
        files[path->second] = program;
    return program;
}

std::string Loader::folder_of(const SourceFile& file) const {
    const auto path = resolved_paths_.find(&file);
    if (path == resolved_paths_.end()) return {};
    // The folder as the user named it makes shorter messages, but a link to the file may lie elsewhere.
    const std::string named = engine::folder_of(file.name);
    const std::string real = engine::folder_of(path->second);
    return host_.resolve(named) == real ? named : real;
}

syntax::NodeId Loader::import(std::string_view path, Span from) {
    std::string name = path_from(folder_of(sources.file_at(from.begin)), path);
    std::string resolved = script_host_.resolve(name);
    if (const auto known = files.find(resolved); known != files.end()) return known->second;
    std::string bytes = read_source(script_host_, guard_, name);
    const SourceFile& file = decode(std::move(name), std::move(bytes));
    resolved_paths_[&file] = std::move(resolved);
    return parse(file);
}

}  // namespace rk::engine
