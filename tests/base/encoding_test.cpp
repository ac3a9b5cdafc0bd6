#include "base/encoding.h"

#include "base/utf8.h"
#include "support/errors.h"

namespace rk {
namespace {

using namespace std::string_literals;

std::string as_utf16(std::u16string_view text, bool little_endian) {
    std::string bytes;
    for (const char16_t unit : text) {
        bytes += static_cast<char>(little_endian ? unit & 0xFF : unit >> 8);
        bytes += static_cast<char>(little_endian ? unit >> 8 : unit & 0xFF);
    }
    return bytes;
}

/// Gives one byte a call, as a slow pipe may.
class DrippingReader final : public Reader {
public:
    explicit DrippingReader(std::string_view bytes) : bytes_(bytes) {}
    size_t read(char* buffer, size_t /*capacity*/) override { return bytes_.read(buffer, 1); }
    std::optional<uint64_t> size() const override { return bytes_.size(); }
    void rewind() override { bytes_.rewind(); }

private:
    MemoryReader bytes_;
};

std::string drain(Decoder& decoder) {
    std::string text;
    char block[Decoder::least_room];
    while (const size_t count = decoder.read(block, sizeof block)) text.append(block, count);
    return text;
}

TEST(Utf8, EveryCodePointRoundTrips) {
    for (char32_t code = 0; code <= 0x10FFFF; ++code) {
        std::string text;
        utf8::append(text, code);
        const utf8::Character back = utf8::decode(text);
        const bool is_surrogate = code >= 0xD800 && code <= 0xDFFF;
        const bool is_right = is_surrogate ? !back.valid : back.code == code && back.length == text.size();
        if (!is_right) FAIL() << static_cast<uint32_t>(code);
    }
}

TEST(Utf8, RefusesMalformedBytes) {
    for (const std::string bad : {"\x80", "\xC0\xAF", "\xE0\x80\xAF", "\xF4\x90\x80\x80", "\xE2\x82", "\xFF"})
        for (size_t before = 0; before < 40; ++before)
            EXPECT_EQ(utf8::valid_length(std::string(before, 'a') + bad + std::string(20, 'z')), before);
    EXPECT_EQ(utf8::repaired("a\xFF\xFEz"), "a\uFFFD\uFFFDz");
}

TEST(Utf8, MeasuresAndTrims) {
    EXPECT_EQ(utf8::count_characters("żółć 円"), 6U);
    EXPECT_EQ(utf8::display_width("żółć 円"), 7U);
    EXPECT_EQ(utf8::display_width("e\u0301"), 1U);
    EXPECT_EQ(utf8::trim("\u00A0 a b\t\u202F"), "a b");
    EXPECT_EQ(utf8::trim("à"), "à");
    EXPECT_EQ(utf8::to_lower(U'Ż'), U'ż');
    EXPECT_EQ(utf8::to_upper(U'я'), U'Я');
}

TEST(DecodeSource, GivesTheSameTextHoweverItWasSaved) {
    const std::string clean = "let żuk = 1\n# 🐞\n";
    EXPECT_EQ(decode_source(clean, "a"), clean);
    EXPECT_EQ(decode_source("\uFEFF" + clean, "a"), clean);
    EXPECT_EQ(decode_source("let żuk = 1\r\n# 🐞\r", "a"), clean);
    for (const bool little_endian : {true, false}) {
        EXPECT_EQ(decode_source(as_utf16(u"\uFEFFlet żuk = 1\r\n# 🐞\r\n", little_endian), "a"), clean);
        EXPECT_EQ(decode_source(as_utf16(u"let żuk = 1\n# 🐞\n", little_endian), "a"), clean);
    }
    EXPECT_EQ(decode_source("", "a"), "");
    EXPECT_EQ(decode_source("\uFEFF", "a"), "");
    EXPECT_EQ(decode_source("ab\nc\0d\0"s, "a"), "ab\nc\0d\0"s);
}

TEST(DecodeSource, PlacesABadByte) {
    try {
        decode_source("x\r\nż = \xB3\n", "old.rk");
        FAIL();
    } catch (const Error& error) {
        EXPECT_EQ(error.diagnostic.code, Code::source_encoding);
        EXPECT_EQ(error.diagnostic.message, "the file's encoding is not valid UTF-8: found the byte 0xB3");
        EXPECT_EQ(error.diagnostic.data->file, "old.rk");
        EXPECT_EQ(error.diagnostic.data->line, 2U);
        EXPECT_EQ(error.diagnostic.data->column, 5U);
    }
    EXPECT_RAISES(decode_source(as_utf16(u"\uFEFFabc", true) + "d", "a"), Code::source_encoding);
    EXPECT_RAISES(decode_source("abc\xC5", "a"), Code::source_encoding);
}

TEST(Decoder, JoinsCharactersThatReadsSplit) {
    std::string text;
    std::u16string wide = u"\uFEFF";
    for (int i = 0; i < 100; ++i) {
        text += "a€🐞";
        wide += u"a€🐞";
    }
    for (const std::string& bytes : {text, as_utf16(wide, false)}) {
        DrippingReader reader(bytes);
        Decoder decoder(reader, "");
        EXPECT_EQ(drain(decoder), text);
        decoder.rewind();
        EXPECT_EQ(drain(decoder), text);
        EXPECT_FALSE(decoder.bad_byte());
    }
}

TEST(Decoder, ReadsCodePagesUnlessTheFileIsMarked) {
    EXPECT_EQ(decode_source("z\xB3oty", "a", "windows-1250"), "złoty");
    EXPECT_EQ(decode_source("caf\xE9", "a", "Latin-1"), "café");
    EXPECT_EQ(decode_source("\xE0", "a", "windows-1255"), "א");
    EXPECT_EQ(decode_source("\uFEFFzłoty", "a", "windows-1250"), "złoty");
    for (const char* name : {"klingon", "utf-8//IGNORE", "-"})
        EXPECT_RAISES(decode_source("x", "a", name), Code::unknown_encoding);
}

}  // namespace
}  // namespace rk
