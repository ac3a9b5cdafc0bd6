#pragma once

#include <map>
#include <optional>
#include <set>

#include "engine/settings.h"
#include "engine/supervisor.h"
#include "lsp/text.h"

namespace rk::lsp {

/// A buffer that is open in the editor.
struct Document {
    std::string uri;
    std::string path;  ///< resolved; empty if it is no file, such as an untitled one
    std::string text;  ///< as the editor has it
    int64_t version = 0;
    const dialects::Dialect* dialect = nullptr;  ///< null if the text decides

    /// The files that its last check read or looked for, resolved.
    std::set<std::string> reads;
    /// What was last published about it may no longer hold.
    bool is_stale = true;
};

/// The open documents, and how they are checked.
class Workspace {
public:
    /// Where `bounds` sets none, a default applies.
    Workspace(engine::Settings chosen, engine::Bounds bounds);

    /// `language` is the editor's name for it, which counts if the extension is none of ours.
    Document& open(const std::string& uri, std::string_view language, std::string text);
    /// Replaces `range`, or else all of the text.
    void edit(Document& document, std::optional<Range> range, std::string_view text);
    void close(const std::string& uri);
    /// Files have changed on disk.
    void distrust_all();

    Document* find(const std::string& uri);
    const Document* find_by_path(const std::string& resolved) const;
    std::map<std::string, Document>& documents() { return documents_; }

    const engine::Settings settings;
    engine::Supervisor supervisor;

private:
    void distrust_readers_of(const Document& document);

    std::map<std::string, Document> documents_;  ///< by URI
};

/// The same text for every path that leads to one file, whether or not that has been saved yet.
std::string resolve_path(const std::string& path);

}  // namespace rk::lsp
