#pragma once

#include <map>

#include "check/checker.h"
#include "dialects/dialect.h"
#include "engine/settings.h"
#include "engine/source.h"

namespace rk::engine {

/// Reads and parses the files of one program, each of them once.
class Loader final : public check::Importer {
public:
    /// The programs that have been parsed, by resolved path.
    using Files = std::map<std::string, syntax::NodeId>;

    /// Imports go through `script_host`. Syntax errors go to `diagnostics`.
    Loader(const Settings& settings, Host& host, Host& script_host, Guard& guard, Diagnostics& diagnostics);

    /// Adds a main source, and chooses the dialect if that is still open.
    const SourceFile& add(Source source);
    /// Parses what add() gave.
    syntax::NodeId parse(const SourceFile& file);
    syntax::NodeId import(std::string_view path, Span from) override;

    /// Where the file's imports are looked for. Empty if it is not from a file.
    std::string folder_of(const SourceFile& file) const;

    const dialects::Dialect* dialect;
    Sources sources;
    syntax::Tree tree;
    Files files;

private:
    const SourceFile& decode(std::string name, std::string bytes);

    syntax::Options options_;
    Host& host_;
    Host& script_host_;
    Guard& guard_;
    Diagnostics& diagnostics_;
    std::map<const SourceFile*, std::string> resolved_paths_;
};

}  // namespace rk::engine
