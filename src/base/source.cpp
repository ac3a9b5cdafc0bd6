#include "base/source.h"

#include <algorithm>
#include <limits>

#include "base/diagnostic.h"
#include "base/limits.h"

namespace rk {

const SourceFile& Sources::add(std::string name, std::string text) {
    if (text.size() > limits::source_bytes ||
        text.size() >= std::numeric_limits<uint32_t>::max() - next_base_)
        raise(Code::source_too_large, name, limits::source_bytes >> 20);
    const uint32_t base = next_base_;
    next_base_ += static_cast<uint32_t>(text.size()) + 1;  // the end of a file is a position too
    line_starts_.emplace_back();
    return files_.emplace_back(SourceFile{std::move(name), std::move(text), base});
}

size_t Sources::index_at(uint32_t offset) const {
    const auto after = std::partition_point(files_.begin(), files_.end(),
                                            [&](const SourceFile& file) { return file.base <= offset; });
    return after - files_.begin() - 1;
}

const SourceFile& Sources::file_at(uint32_t offset) const {
    return files_[index_at(offset)];
}

Location Sources::locate(uint32_t offset) const {
    const size_t index = index_at(offset);
    const SourceFile& file = files_[index];
    const std::string_view text = file.text;
    std::vector<uint32_t>& starts = line_starts_[index];
    if (starts.empty()) {
        starts.push_back(0);
        for (uint32_t i = 0; i < text.size(); ++i)
            if (text[i] == '\n') starts.push_back(i + 1);
    }
    const uint32_t at = offset - file.base;
    const auto line = std::upper_bound(starts.begin(), starts.end(), at) - starts.begin();
    const uint32_t start = starts[line - 1];
    const std::string_view before = text.substr(start, at - start);
    const auto characters =
        std::count_if(before.begin(), before.end(), [](char c) { return (c & 0xC0) != 0x80; });
    return {&file, static_cast<uint32_t>(line), static_cast<uint32_t>(characters) + 1,
            text.substr(start, text.find('\n', start) - start)};
}

std::string_view Sources::text(Span span) const {
    const SourceFile& file = file_at(span.begin);
    return std::string_view(file.text).substr(span.begin - file.base, span.end - span.begin);
}

}  // namespace rk
