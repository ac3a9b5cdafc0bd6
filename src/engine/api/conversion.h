#pragma once

#include "engine/session.h"
#include "reckon/value.h"

namespace reckon {

struct DecimalAccess {
    static rk::Decimal unwrap(Decimal value) { return rk::Decimal::from_words(value.low_, value.high_); }
    static Decimal wrap(rk::Decimal value) {
        Decimal wrapped;
        wrapped.high_ = static_cast<int64_t>(value.high());
        wrapped.low_ = value.low();
        return wrapped;
    }
};

}  // namespace reckon

namespace rk::engine {

/// Raises Code::invalid_host_value if there is no such day.
Date date_from_host(reckon::Date date);

/// Carries a host's values into a call and its result back out.
class ValueExchange final : public Exchange {
public:
    explicit ValueExchange(std::span<const reckon::Value> arguments) : arguments_(arguments) {}

    std::vector<const ir::Type*> types(runtime::Context& context) override;
    void give(runtime::Context& context, std::span<const ir::Type* const> types,
              runtime::Output out) override;
    void take(runtime::Context& context, runtime::View view) override;

    reckon::Value result;

private:
    std::span<const reckon::Value> arguments_;
};

}  // namespace rk::engine
