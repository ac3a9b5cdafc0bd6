#include "base/encoding.h"

#include <iconv.h>

#include <algorithm>
#include <cstring>

#include "base/diagnostic.h"
#include "base/utf8.h"

namespace rk {
namespace {

using namespace std::string_view_literals;

/// What the first bytes of a file say about it.
struct Signature {
    std::string_view mark;
    std::string_view encoding;
};

constexpr Signature byte_order_marks[] = {
    {"\xEF\xBB\xBF", "UTF-8"}, {"\xFF\xFE\0\0"sv, "UTF-32LE"}, {"\0\0\xFE\xFF"sv, "UTF-32BE"},
    {"\xFF\xFE", "UTF-16LE"},  {"\xFE\xFF", "UTF-16BE"},
};

constexpr size_t signature_bytes = 256;
/// No encoding spends more on one character.
constexpr size_t longest_character = 8;

/// UTF-16 without a mark shows as zeros in every other byte of its ASCII characters.
Signature signature_of(std::string_view start) {
    for (const Signature& signature : byte_order_marks)
        if (start.starts_with(signature.mark)) return signature;
    start = start.substr(0, signature_bytes);
    // The first line end would hold a zero, or stand beside one.
    if (const size_t line_end = start.find('\n'); line_end < start.size() && start.find('\0') > line_end + 1)
        return {};
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < start.size(); ++i) zeros[i % 2] += start[i] == '\0' ? 1 : 0;
    const auto [fewer, more] = std::minmax(zeros[0], zeros[1]);
    if (more < 2 || more < start.size() / 32 || more <= 4 * fewer) return {};
    return {"", zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE"};
}

/// `Latin-1` gives `latin1`.
std::string squeezed_name(std::string_view encoding) {
    std::string name;
    for (const char c : encoding)
        if (c != '-' && c != '_' && c != ' ') name += c >= 'A' && c <= 'Z' ? static_cast<char>(c | 0x20) : c;
    return name;
}

iconv_t open_converter(const std::string& encoding) {
    // iconv reads what follows a slash or a comma as leave to drop characters.
    if (encoding.empty() || encoding.find_first_of("/,\0"sv) != std::string::npos) return nullptr;
    iconv_t converter = iconv_open("UTF-8", encoding.c_str());
    return reinterpret_cast<intptr_t>(converter) == -1 ? nullptr : converter;
}

void unify_line_ends(std::string& text) {
    size_t kept = text.find('\r');
    if (kept == std::string::npos) return;
    for (size_t at = kept; at < text.size(); ++at) {
        if (text[at] == '\r' && text[at + 1] == '\n') continue;
        text[kept++] = text[at] == '\r' ? '\n' : text[at];
    }
    text.resize(kept);
}

/// `valid` is the text up to the bad byte.
[[noreturn]] void refuse_source(std::string_view name, std::string_view valid, const Decoder& decoder) {
    const std::string_view line = valid.substr(valid.rfind('\n') + 1);
    Diagnostic fault =
        describe(Code::source_encoding, decoder.encoding(), int{decoder.bad_byte().value_or(0)});
    fault.data = {std::string(name), static_cast<uint64_t>(std::count(valid.begin(), valid.end(), '\n')) + 1,
                  static_cast<uint32_t>(utf8::count_characters(line)) + 1, std::string(line)};
    utf8::append(fault.data->line_text, utf8::replacement);
    throw Error(std::move(fault));
}

}  // namespace

std::string decode_source(std::string bytes, std::string_view name, std::string_view encoding) {
    if (encoding.empty() && signature_of(bytes).encoding.empty() && utf8::is_valid(bytes)) {
        unify_line_ends(bytes);
        return bytes;
    }
    MemoryReader reader(bytes);
    Decoder decoder(reader, encoding);
    std::string text;
    char block[4096];
    while (const size_t count = decoder.read(block, sizeof block)) text.append(block, count);
    unify_line_ends(text);
    if (decoder.bad_byte()) refuse_source(name, text, decoder);
    return text;
}

size_t MemoryReader::read(char* buffer, size_t capacity) {
    const size_t count = bytes_.copy(buffer, capacity, at_);
    at_ += count;
    return count;
}

Decoder::Decoder(Reader& reader, std::string_view encoding)
    : reader_(reader), input_(size_t{64} << 10, '\0') {
    choose(encoding.empty() ? "UTF-8" : encoding);
}

Decoder::~Decoder() {
    if (converter_ != nullptr) iconv_close(converter_);
}

void Decoder::choose(std::string_view encoding) {
    if (converter_ != nullptr) iconv_close(converter_);
    converter_ = nullptr;
    encoding_ = encoding;
    const std::string squeezed = squeezed_name(encoding);
    if (squeezed == "utf8" || squeezed == "utf8sig") return;
    converter_ = open_converter(encoding_);
    if (converter_ == nullptr) converter_ = open_converter(squeezed == "macroman" ? "macintosh" : squeezed);
    if (converter_ == nullptr) raise(Code::unknown_encoding, excerpt(encoding));
}

/// Reads more bytes behind the pending ones.
bool Decoder::fetch() {
    if (ended_) return false;
    std::memmove(input_.data(), input_.data() + used_, filled_ - used_);
    filled_ -= used_;
    used_ = 0;
    const size_t count = reader_.read(input_.data() + filled_, input_.size() - filled_);
    filled_ += count;
    bytes_read_ += count;
    ended_ = count == 0;
    return !ended_;
}

void Decoder::start() {
    started_ = true;
    while (filled_ < signature_bytes && fetch()) {
    }
    const Signature signature = signature_of(pending());
    if (!signature.encoding.empty()) choose(signature.encoding);
    // Some programs add a mark to a file that has one.
    while (!signature.mark.empty() && pending().starts_with(signature.mark)) used_ += signature.mark.size();
}

size_t Decoder::read(char* buffer, size_t capacity) {
    if (!started_) start();
    while (true) {
        const size_t before = used_;
        if (const size_t count = converter_ == nullptr ? copy(buffer, capacity) : convert(buffer, capacity))
            return count;
        if (used_ == before && (pending().size() >= longest_character || !fetch())) break;
    }
    if (!pending().empty()) {
        bad_byte_ = static_cast<unsigned char>(pending()[0]);
        return 0;
    }
    // Code pages with combining marks hold their last letter back.
    size_t room = capacity;
    if (converter_ != nullptr) iconv(converter_, nullptr, nullptr, &buffer, &room);
    return capacity - room;
}

size_t Decoder::copy(char* buffer, size_t capacity) {
    const size_t count = pending().copy(buffer, utf8::valid_length(pending().substr(0, capacity)));
    used_ += count;
    return count;
}

size_t Decoder::convert(char* buffer, size_t capacity) {
    char* from = input_.data() + used_;
    size_t left = filled_ - used_;
    size_t room = capacity;
    iconv(converter_, &from, &left, &buffer, &room);
    used_ = filled_ - left;
    // iconv lets numbers beyond Unicode through from UCS-4.
    const std::string_view written(buffer - (capacity - room), capacity - room);
    if (!utf8::is_valid(written)) raise(Code::unknown_encoding, excerpt(encoding_));
    return written.size();
}

void Decoder::rewind() {
    reader_.rewind();
    if (converter_ != nullptr) iconv(converter_, nullptr, nullptr, nullptr, nullptr);
    used_ = filled_ = bytes_read_ = 0;
    started_ = ended_ = false;
    bad_byte_.reset();
}

}  // namespace rk
