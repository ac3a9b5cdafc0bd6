#pragma once

#include "lsp/analysis.h"

/// What the server can tell about a document, each in the file that its comment names. All but the problems
/// are for Reckon alone.
namespace rk::lsp {

// problems.cpp

struct Remark {
    Place place;
    std::string text;
};

struct Problem {
    Range range;
    Severity severity;
    std::string_view code;
    std::string message;  ///< with the hint on a line of its own
    std::vector<Remark> remarks;
};

/// Each is placed in the document, wherever its cause lies.
std::vector<Problem> problems_of(const Analysis& analysis);

// names.cpp

struct Hover {
    Range range;
    std::string code;
    std::string prose;
    std::string example;
};

std::optional<Hover> hover_at(const Analysis& analysis, Position position);
std::optional<Place> definition_at(const Analysis& analysis, Position position);

// completion.cpp

struct Completion {
    /// With the protocol's numbers.
    enum class Kind : uint8_t {
        Function = 3,
        Field = 5,
        Variable = 6,
        Type = 7,
        Unit = 11,
        Keyword = 14,
        Constant = 21,
        Struct = 22
    };

    std::string name;
    Kind kind;
    std::string detail;
    std::string_view doc;
};

/// All that may stand in the place of the word at `position`, the likeliest first. The editor narrows it
/// down.
std::vector<Completion> completions_at(Workspace& workspace, const Document& document, Position position);

// outline.cpp

struct Symbol {
    /// With the protocol's numbers.
    enum class Kind : uint8_t { Field = 8, Function = 12, Variable = 13, Constant = 14, Struct = 23 };

    std::string name;
    Kind kind;
    Range range;
    Range name_range;
    std::vector<Symbol> fields;
};

/// The top-level declarations.
std::vector<Symbol> outline_of(Workspace& workspace, const Document& document);

// formatting.cpp

struct Edit {
    Range range;
    std::string text;
};

/// Nothing if the document is well laid out, or has syntax errors. Its line ends and byte-order mark stay.
std::optional<Edit> formatting_of(const Workspace& workspace, const Document& document);

}  // namespace rk::lsp
