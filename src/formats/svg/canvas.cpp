#include "formats/svg/canvas.h"

#include "base/utf8.h"

namespace rk::svg {
namespace {

/// Removes the first character of `text` and gives it.
std::string_view take_character(std::string_view& text) {
    const std::string_view character = text.substr(0, utf8::decode(text).length);
    text.remove_prefix(character.size());
    return character;
}

/// As a part of the font's size.
double advance_of(std::string_view character) {
    if (character.size() > 1) return character.size() > 3 || utf8::display_width(character) > 1 ? 1.05 : 0.66;
    const auto among = [&](std::string_view set) { return set.find(character[0]) != std::string_view::npos; };
    if (among(" .,:;!'|()-fijlrtI")) return 0.36;
    if (among("mwMW@%")) return 0.96;
    return character[0] >= 'A' && character[0] <= 'Z' ? 0.72 : 0.62;
}

/// What XML cannot hold at all becomes a space or the replacement character.
std::string escaped_for_xml(std::string_view text) {
    std::string escaped;
    while (!text.empty()) {
        const utf8::Character character = utf8::decode(text);
        text.remove_prefix(character.length);
        switch (character.code) {
            case '&': escaped += "&amp;"; break;
            case '<': escaped += "&lt;"; break;
            case '>': escaped += "&gt;"; break;
            case 0xFFFE:
            case 0xFFFF: utf8::append(escaped, utf8::replacement); break;
            default: utf8::append(escaped, character.code < ' ' ? ' ' : character.code);
        }
    }
    return escaped;
}

}  // namespace

double Font::width(std::string_view text) const {
    double advance = 0;
    while (!text.empty()) advance += advance_of(take_character(text));
    return advance * size * (bold ? 1.1 : 1);
}

std::string Font::fit(std::string_view text, double room) const {
    constexpr std::string_view ellipsis = "\u2026";
    size_t kept = 0;
    double used = 0;
    for (std::string_view rest = text; !rest.empty();) {
        used += width(take_character(rest));
        if (used > room) return std::string(text.substr(0, kept)).append(ellipsis);
        if (used + size <= room) kept = text.size() - rest.size();
    }
    return std::string(text);
}

void Canvas::begin(double width, double height, std::string_view title) {
    put("<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{0:.0f}\" height=\"{1:.0f}\" "
        "viewBox=\"0 0 {0:.0f} {1:.0f}\" role=\"img\" "
        "font-family=\"system-ui, 'Segoe UI', Helvetica, Arial, sans-serif\">\n",
        width, height);
    if (!title.empty()) put("<title>{}</title>\n", escaped_for_xml(title));
    put("<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n");
}

void Canvas::end() {
    writer_.write(pending_ + "</svg>\n");
    pending_.clear();
}

void Canvas::text(Point at, std::string_view text, const Font& font, Anchor anchor, int degrees) {
    static constexpr std::string_view anchors[] = {"start", "middle", "end"};
    if (text.empty()) return;
    put(R"(<text x="{:.1f}" y="{:.1f}" font-size="{}" fill="{}" text-anchor="{}")", at.x, at.y, font.size,
        font.colour, anchors[static_cast<size_t>(anchor)]);
    if (font.bold) put(R"( font-weight="600")");
    if (degrees != 0) put(" transform=\"rotate({} {:.1f} {:.1f})\"", degrees, at.x, at.y);
    put(">{}</text>\n", escaped_for_xml(text));
}

void Canvas::line(Point from, Point to, std::string_view colour) {
    put("<path d=\"M{:.1f} {:.1f}L{:.1f} {:.1f}\" stroke=\"{}\" shape-rendering=\"crispEdges\"/>\n", from.x,
        from.y, to.x, to.y, colour);
}

void Canvas::rectangle(Point corner, double width, double height, std::string_view colour) {
    put("<rect x=\"{:.2f}\" y=\"{:.2f}\" width=\"{:.4g}\" height=\"{:.2f}\" fill=\"{}\"/>\n", corner.x,
        corner.y, width, height, colour);
}

void Canvas::dot(Point centre, std::string_view colour) {
    put("<circle cx=\"{:.1f}\" cy=\"{:.1f}\" r=\"3\" fill=\"{}\"/>\n", centre.x, centre.y, colour);
}

void Canvas::append(std::string_view markup) {
    constexpr size_t piece = size_t{64} << 10;
    pending_ += markup;
    if (pending_.size() < piece) return;
    guard_.poll();
    writer_.write(pending_);
    pending_.clear();
}

}  // namespace rk::svg
