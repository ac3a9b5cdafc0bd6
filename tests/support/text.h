#pragma once

#include <gtest/gtest.h>

#include <functional>
#include <string_view>

namespace rk::test {

inline bool contains(std::string_view text, std::string_view part) {
    return text.find(part) != std::string_view::npos;
}

}  // namespace rk::test

#define EXPECT_CONTAINS(text, part) EXPECT_PRED2(rk::test::contains, text, part)
#define EXPECT_LACKS(text, part) EXPECT_PRED2(std::not_fn(rk::test::contains), text, part)
