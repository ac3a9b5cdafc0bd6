#pragma once

#include <cstdint>
#include <cstring>
#include <optional>
#include <string>
#include <string_view>

namespace rk::ui {

/// What the server and a worker send each other: a byte for the kind, the payload's length, the payload.
struct Message {
    enum class Kind : char {
        Task,    ///< to the worker, first: JSON that says what to run or check
        Input,   ///< to the worker, after each Wait; empty for the end of the input
        Output,  ///< what the program prints
        Event,   ///< JSON for the page
        Wait,    ///< the program needs input
    };

    Kind kind;
    std::string payload;

    static std::string encode(Kind kind, std::string_view payload) {
        const auto length = static_cast<uint32_t>(payload.size());
        return std::string(1, static_cast<char>(kind))
            .append(reinterpret_cast<const char*>(&length), sizeof length)
            .append(payload);
    }

    /// Removes the first message from `bytes`, if all of it is there.
    static std::optional<Message> take(std::string_view& bytes) {
        uint32_t length = 0;
        constexpr size_t header = 1 + sizeof length;
        if (bytes.size() < header) return std::nullopt;
        std::memcpy(&length, &bytes[1], sizeof length);
        if (bytes.size() - header < length) return std::nullopt;
        Message message{static_cast<Kind>(bytes[0]), std::string(bytes.substr(header, length))};
        bytes.remove_prefix(header + length);
        return message;
    }
};

}  // namespace rk::ui
