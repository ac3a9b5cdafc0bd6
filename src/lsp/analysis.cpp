#include "lsp/analysis.h"

#include <sys/stat.h>

#include "base/encoding.h"
#include "dialects/dialect.h"
#include "lsp/uri.h"

namespace rk::lsp {
namespace {

/// Where the text of a session's first source starts.
constexpr uint32_t own_base = 1;

engine::Settings settings_for(const Workspace& workspace, const Document& document) {
    engine::Settings settings = workspace.settings;
    settings.dialect = document.dialect;
    return settings;
}

}  // namespace

const Document* Analysis::Files::look_for(const std::string& path) {
    return workspace_.find_by_path(*reads.insert(resolve(path)).first);
}

bool Analysis::Files::exists(const std::string& path) {
    return look_for(path) != nullptr || PosixHost::exists(path);
}

std::unique_ptr<Reader> Analysis::Files::open(const std::string& path) {
    if (const Document* document = look_for(path)) return std::make_unique<MemoryReader>(document->text);
    if (struct stat status{}; stat(path.c_str(), &status) == 0 && !S_ISREG(status.st_mode))
        raise(Code::unreadable_file, excerpt(path), "it is not a regular file");
    return PosixHost::open(path);
}

Analysis::Analysis(Workspace& workspace, const Document& document)
    : workspace_(workspace),
      document_(document),
      files_(workspace),
      session_(
          settings_for(workspace, document),
          {workspace.supervisor, files_, no_stream_, no_stream_, no_stream_,
           [this](const Diagnostic& diagnostic, const Sources&) { diagnostics_.push_back(diagnostic); }}) {
    const engine::Outcome outcome =
        session_.check(document.path.empty() ? engine::Source::text(document.uri, document.text)
                                             : engine::Source::buffer(document.path, document.text),
                       &mentions_);
    is_whole_ = outcome.kind != engine::Outcome::Kind::Failed && !session_.library().empty();
}

bool Analysis::is_own(Span span) const {
    return span && session_.sources().file_at(span.begin).base == own_base;
}

const Analysis::View& Analysis::view_of(const SourceFile& file) const {
    if (const auto known = views_.find(&file); known != views_.end()) return known->second;
    const std::string path = resolve_path(file.name);
    const Document* open = file.base == own_base ? &document_ : workspace_.find_by_path(path);
    View view{open != nullptr ? open->uri : uri_of_path(path),
              Lines(file.text, open != nullptr ? count_marks(open->text) : 0)};
    return views_.emplace(&file, std::move(view)).first->second;
}

Place Analysis::place_of(Span span) const {
    const SourceFile& file = session_.sources().file_at(span.begin);
    const View& view = view_of(file);
    return {view.uri,
            {view.lines.position_of(span.begin - file.base), view.lines.position_of(span.end - file.base)}};
}

uint32_t Analysis::offset_of(Position position) const {
    const View& view = view_of(session_.sources().file_at(own_base));
    return own_base + static_cast<uint32_t>(view.lines.offset_of(position));
}

bool is_reckon(Workspace& workspace, const Document& document) {
    const dialects::Dialect* dialect =
        document.dialect != nullptr ? document.dialect : Analysis(workspace, document).session().dialect();
    return dialect == dialects::main_dialect();
}

}  // namespace rk::lsp
