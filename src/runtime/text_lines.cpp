#include "runtime/text_lines.h"

#include <array>
#include <utility>

#include "base/encoding.h"
#include "base/limits.h"

namespace rk::runtime {
namespace {

class TextLines final : public RowSource {
public:
    TextLines(Context& context, std::unique_ptr<Reader> reader, std::string name, std::string_view encoding)
        : context_(context),
          charge_(context.guard, sizeof(TextLines)),
          reader_(std::move(reader)),
          decoder_(*reader_, encoding),
          name_(std::move(name)) {}

    bool advance() override {
        line_.clear();
        ++line_number_;
        while (!unread_.empty() || refill()) {
            if (std::exchange(follows_return_, false) && unread_[0] == '\n') {
                unread_.remove_prefix(1);
                continue;
            }
            const size_t end = unread_.find_first_of("\r\n");
            line_ += unread_.substr(0, end);
            if (line_.size() > limits::csv_row_bytes)
                fail(describe(Code::csv_row_too_long, limits::csv_row_bytes >> 20).suggest(""));
            if (end == std::string_view::npos) {
                unread_ = {};
                continue;
            }
            follows_return_ = unread_[end] == '\r';
            unread_.remove_prefix(end + 1);
            return true;
        }
        return !line_.empty();
    }

    void take(Word* row) override { *row = as_word(context_.heap.make_string(line_)); }

private:
    bool refill() {
        context_.guard.poll();
        unread_ = {buffer_.data(), decoder_.read(buffer_.data(), buffer_.size())};
        if (const auto byte = decoder_.bad_byte(); byte && unread_.empty())
            fail(describe(Code::csv_encoding, decoder_.encoding(), *byte));
        return !unread_.empty();
    }

    [[noreturn]] void fail(Diagnostic problem) const {
        problem.data = DataPlace{name_, line_number_};
        throw Error(std::move(problem));
    }

    Context& context_;
    Charge charge_;
    std::unique_ptr<Reader> reader_;
    Decoder decoder_;
    std::string name_;
    std::array<char, size_t{16} << 10> buffer_{};
    std::string_view unread_;
    std::string line_;
    uint64_t line_number_ = 0;
    bool follows_return_ = false;
};

}  // namespace

std::unique_ptr<RowSource> open_text_lines(Context& context, std::unique_ptr<Reader> reader, std::string name,
                                           std::string_view encoding) {
    return std::make_unique<TextLines>(context, std::move(reader), std::move(name), encoding);
}

}  // namespace rk::runtime
