#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace rk::ir {

/// Numbers grouped under small keys, in two flat arrays. Each group keeps the order it was given in.
class Groups {
public:
    using Pairs = std::vector<std::pair<uint32_t, uint32_t>>;  ///< a key and a member

    Groups() = default;
    Groups(size_t key_count, const Pairs& pairs) : starts_(key_count + 2), members_(pairs.size()) {
        for (const auto& [key, member] : pairs) ++starts_[key + 2];
        for (size_t key = 2; key < starts_.size(); ++key) starts_[key] += starts_[key - 1];
        for (const auto& [key, member] : pairs) members_[starts_[key + 1]++] = member;
    }

    std::span<const uint32_t> operator[](size_t key) const {
        return {members_.data() + starts_[key], starts_[key + 1] - starts_[key]};
    }

private:
    std::vector<uint32_t> starts_;
    std::vector<uint32_t> members_;
};

}  // namespace rk::ir
