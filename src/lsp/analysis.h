#pragma once

#include <istream>

#include "engine/posix_host.h"
#include "engine/session.h"
#include "lsp/workspace.h"

namespace rk::lsp {

struct Place {
    std::string uri;
    Range range;
};

/// One check of a document, which runs nothing and writes nothing. The workspace must not change meanwhile.
class Analysis {
public:
    Analysis(Workspace& workspace, const Document& document);

    const std::vector<Diagnostic>& diagnostics() const { return diagnostics_; }
    const std::vector<check::Mention>& mentions() const { return mentions_; }
    const engine::Session& session() const { return session_; }
    /// The files that were read or looked for, resolved.
    const std::set<std::string>& reads() const { return files_.reads; }
    /// False if the text could not be read, or the check ran into a bound.
    bool is_whole() const { return is_whole_; }

    /// Whether the span lies in the document itself.
    bool is_own(Span span) const;
    Place place_of(Span span) const;
    /// As spans count. Only for a whole analysis.
    uint32_t offset_of(Position position) const;

private:
    /// Open buffers, and else the regular files on disk: a pipe could block, and a device could be the
    /// editor's own channel.
    class Files final : public engine::PosixHost {
    public:
        explicit Files(Workspace& workspace)
            : PosixHost(workspace.supervisor.guard()), workspace_(workspace) {}

        bool exists(const std::string& path) override;
        std::string resolve(const std::string& path) override { return resolve_path(path); }
        std::unique_ptr<Reader> open(const std::string& path) override;

        std::set<std::string> reads;

    private:
        const Document* look_for(const std::string& path);

        const Workspace& workspace_;
    };

    /// A source file as the editor sees it.
    struct View {
        std::string uri;
        Lines lines;
    };

    const View& view_of(const SourceFile& file) const;

    const Workspace& workspace_;
    const Document& document_;
    Files files_;
    std::iostream no_stream_{nullptr};
    std::vector<Diagnostic> diagnostics_;
    std::vector<check::Mention> mentions_;
    engine::Session session_;
    bool is_whole_ = false;
    mutable std::map<const SourceFile*, View> views_;
};

/// Whether the document is in Reckon, rather than in one of the small dialects.
bool is_reckon(Workspace& workspace, const Document& document);

}  // namespace rk::lsp
