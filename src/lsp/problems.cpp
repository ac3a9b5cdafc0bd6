// From the engine's diagnostics to an editor's.

#include "engine/paths.h"
#include "lsp/features.h"
#include "lsp/uri.h"

namespace rk::lsp {
namespace {

/// The path in the document's `import` that first leads to the file of `span`.
Span import_leading_to(const Analysis& analysis, Span span) {
    while (span && !analysis.is_own(span)) {
        const uint32_t base = analysis.session().sources().file_at(span.begin).base;
        span = {};
        // A file is read after one that imports it, so each step leads to an earlier one.
        for (const check::Mention& mention : analysis.mentions()) {
            if (mention.role == check::Mention::Role::Import && mention.definition.begin == base &&
                mention.span.begin < (span ? span.begin : base))
                span = mention.span;
        }
    }
    return span;
}

/// Where the document has a part in a fault of another file: a labelled place, such as the call of a generic
/// function, or else the import.
Span own_part_in(const Analysis& analysis, const Diagnostic& diagnostic) {
    for (const Label& label : diagnostic.labels)
        if (analysis.is_own(label.span)) return label.span;
    return import_leading_to(analysis, diagnostic.span);
}

Problem problem_of(const Analysis& analysis, const Diagnostic& diagnostic) {
    Problem problem{{}, diagnostic.severity, name_of(diagnostic.code), diagnostic.message};
    const auto trace_to = [&](std::string_view file, Place place) {
        problem.message =
            fmt::format("{}:{}: {}", engine::file_name_of(file), place.range.start.line + 1, problem.message);
        problem.remarks.push_back({std::move(place), diagnostic.message});
    };

    Span span = diagnostic.span;
    if (diagnostic.data) {
        const DataPlace& data = *diagnostic.data;
        const Position start{static_cast<uint32_t>(std::max<uint64_t>(data.line, 1) - 1), 0};
        trace_to(data.file, {uri_of_path(resolve_path(data.file)), {start, {start.line + 1, 0}}});
    } else if (span && !analysis.is_own(span)) {
        trace_to(analysis.session().sources().file_at(span.begin).name, analysis.place_of(span));
    }
    if (!analysis.is_own(span)) span = own_part_in(analysis, diagnostic);
    if (span) problem.range = analysis.place_of(span).range;

    if (!diagnostic.hint.empty()) problem.message += "\nhint: " + diagnostic.hint;
    for (const Label& label : diagnostic.labels)
        if (label.span) problem.remarks.push_back({analysis.place_of(label.span), label.text});
    return problem;
}

}  // namespace

std::vector<Problem> problems_of(const Analysis& analysis) {
    std::vector<Problem> problems;
    for (Diagnostic diagnostic : analysis.diagnostics()) {
        if (diagnostic.code == Code::timed_out) {
            diagnostic.message = "checking took longer than its time limit";
            diagnostic.suggest("`reckon lsp --timeout SECONDS` sets the limit");
        }
        problems.push_back(problem_of(analysis, diagnostic));
    }
    return problems;
}

}  // namespace rk::lsp
