#pragma once

#include <fmt/core.h>

#include <string>

#include "base/guard.h"
#include "base/host.h"

namespace rk::svg {

/// In pixels, from the top left corner.
struct Point {
    double x;
    double y;
};

struct Font {
    double size;
    std::string_view colour;
    bool bold = false;

    /// An estimate, on the wide side: the viewer chooses the typeface.
    double width(std::string_view text) const;
    /// `text`, cut short with an ellipsis if it is wider than `room`.
    std::string fit(std::string_view text, double room) const;
};

enum class Anchor : uint8_t { Start, Middle, End };

/// An SVG document that goes to a writer as it is drawn.
class Canvas {
public:
    Canvas(Writer& writer, const Guard& guard) : writer_(writer), guard_(guard) {}

    void begin(double width, double height, std::string_view title);
    void end();

    /// `at` is on the baseline. The text is escaped, so it may be anything.
    void text(Point at, std::string_view text, const Font& font, Anchor anchor, int degrees = 0);
    void line(Point from, Point to, std::string_view colour);
    void rectangle(Point corner, double width, double height, std::string_view colour);
    void dot(Point centre, std::string_view colour);

    /// Markup, which must hold none of the user's text.
    template <typename... Arguments>
    void put(std::string_view pattern, const Arguments&... arguments) {
        append(fmt::vformat(pattern, fmt::make_format_args(arguments...)));
    }

private:
    void append(std::string_view markup);

    Writer& writer_;
    const Guard& guard_;
    std::string pending_;
};

}  // namespace rk::svg
