#pragma once

#include <gtest/gtest.h>

#include "base/diagnostic.h"

/// Expects `statement` to raise the error `expected`, which is an rk::Code.
#define EXPECT_RAISES(statement, expected)                                                    \
    try {                                                                                     \
        (void)(statement);                                                                    \
        ADD_FAILURE() << #statement " raised nothing";                                        \
    } catch (const rk::Error& error) {                                                        \
        EXPECT_EQ(rk::name_of(error.diagnostic.code), rk::name_of(expected)) << error.what(); \
    }
