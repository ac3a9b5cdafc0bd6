#include "values/finance.h"

#include <cmath>

#include "runtime/call.h"
#include "runtime/library.h"
#include "values/numbers.h"

namespace rk::runtime {
namespace {

/// One call of a finance function, whichever of ints, decimals, floats and money it is made with. It sees to
/// it that all the money is in one currency.
class FinanceCall {
public:
    explicit FinanceCall(Call& call) : call_(call), scratch_(call.context.guard) {}

    Real operator[](size_t index) { return read(call_[index]); }

    std::vector<Real> flows(size_t index) {
        const View list = call_[index];
        if (list.length() == 0) raise(Code::finance_argument, name(), "the list of amounts is empty");
        scratch_.add(list.length() * sizeof(Real));
        std::vector<Real> values;
        values.reserve(list.length());
        for (int64_t i = 0; i < list.length(); ++i) {
            call_.context.guard.poll();
            values.push_back(read(list.element(i)));
        }
        return values;
    }

    std::vector<Date> dates(size_t index) {
        const View list = call_[index];
        scratch_.add(list.length() * sizeof(Date));
        std::vector<Date> days(list.length());
        for (int64_t i = 0; i < list.length(); ++i) days[i] = list.element(i).date();
        return days;
    }

    double guess(size_t index) { return static_cast<double>(read(call_[index]).approximate()); }

    void give(const Real& value) {
        const auto text = [&] { return fmt::format("{}(...)", name()); };
        if (call_.site.result->is(ir::Kind::Float)) {
            const auto number = static_cast<double>(value.approximate());
            if (std::isinf(number)) raise_float_overflow(text());
            call_.give.floating(number);
            return;
        }
        const auto number = value.to_decimal();
        if (!number) raise(Code::decimal_overflow, text());
        if (call_.site.result->is(ir::Kind::Money))
            call_.give_money({*number, first_money_.value().currency});
        else
            call_.give.decimal(*number);
    }

private:
    std::string_view name() const { return call_.site.builtin->name(); }

    Real read(View value) {
        switch (value.type->kind) {
            case ir::Kind::Optional: return value.is_present() ? read(value.unwrap()) : 0;
            case ir::Kind::Int: return value.integer();
            case ir::Kind::Float:
                if (!std::isfinite(value.floating()))
                    raise(Code::finance_argument, name(),
                          std::isnan(value.floating()) ? "it was given `nan`"
                                                       : "it was given an infinite number");
                return Real::of(value.floating());
            case ir::Kind::Money:
                if (!first_money_) first_money_ = value.money();
                if (first_money_->currency != value.money().currency)
                    raise_mixed_currencies("combine", *first_money_, value.money(), call_.context.currencies);
                return Real::of(value.decimal());
            default: return Real::of(value.decimal());
        }
    }

    Call& call_;
    Charge scratch_;
    std::optional<Money> first_money_;
};

void call_pmt(Call& call) {
    FinanceCall in(call);
    in.give(finance::pmt(
        {.rate = in[0], .periods = in[1], .present = in[2], .future = in[3], .advance = call[4].boolean()}));
}

template <Real (*part)(const finance::Annuity&, int64_t)>
void call_part_of_payment(Call& call) {
    FinanceCall in(call);
    in.give(part(
        {.rate = in[0], .periods = in[2], .present = in[3], .future = in[4], .advance = call[5].boolean()},
        call[1].integer()));
}

constexpr auto call_ipmt = call_part_of_payment<finance::ipmt>;
constexpr auto call_ppmt = call_part_of_payment<finance::ppmt>;

void call_pv(Call& call) {
    FinanceCall in(call);
    in.give(finance::pv(
        {.rate = in[0], .periods = in[1], .payment = in[2], .future = in[3], .advance = call[4].boolean()}));
}

void call_fv(Call& call) {
    FinanceCall in(call);
    in.give(finance::fv(
        {.rate = in[0], .periods = in[1], .payment = in[2], .present = in[3], .advance = call[4].boolean()}));
}

void call_nper(Call& call) {
    FinanceCall in(call);
    in.give(finance::nper(
        {.rate = in[0], .payment = in[1], .present = in[2], .future = in[3], .advance = call[4].boolean()}));
}

void call_interest_rate(Call& call) {
    FinanceCall in(call);
    const finance::Annuity annuity{
        .periods = in[0], .payment = in[1], .present = in[2], .future = in[3], .advance = call[4].boolean()};
    call.give.floating(finance::interest_rate(annuity, in.guess(5), call.context.guard));
}

void call_npv(Call& call) {
    FinanceCall in(call);
    in.give(finance::npv(in[0], in.flows(1), call.context.guard));
}

void call_xnpv(Call& call) {
    FinanceCall in(call);
    in.give(finance::xnpv(in[0], in.flows(1), in.dates(2), call.context.guard));
}

void call_irr(Call& call) {
    FinanceCall in(call);
    call.give.floating(finance::irr(in.flows(0), in.guess(1), call.context.guard));
}

void call_xirr(Call& call) {
    FinanceCall in(call);
    call.give.floating(finance::xirr(in.flows(0), in.dates(1), in.guess(2), call.context.guard));
}

constexpr ir::Builtin finance_table[] = {
    {"pmt(rate: decimal, periods: decimal, present: M, future: M? = none, advance: bool = false) -> M",
     "The equal payment that pays off `present`, or saves up `future`. What is paid out is negative, and "
     "`advance` puts payments at the start of their period.",
     "round(pmt(6% / 12, 24, 5000 EUR)) => -221.60 EUR", call_pmt},
    {"pmt(rate: decimal, periods: decimal, present: decimal, future: decimal = 0, advance: bool = false) -> "
     "decimal",
     "", "", call_pmt},
    {"pmt(rate: float, periods: float, present: float, future: float = 0, advance: bool = false) -> float",
     "", "", call_pmt},

    {"ipmt(rate: decimal, period: int, periods: decimal, present: M, future: M? = none, advance: bool = "
     "false) -> M",
     "The interest in one payment of `pmt`, counting from 1.", "ipmt(6% / 12, 1, 24, 5000 EUR) => -25.00 EUR",
     call_ipmt},
    {"ipmt(rate: decimal, period: int, periods: decimal, present: decimal, future: decimal = 0, advance: "
     "bool = false) -> decimal",
     "", "", call_ipmt},
    {"ipmt(rate: float, period: int, periods: float, present: float, future: float = 0, advance: bool = "
     "false) -> float",
     "", "", call_ipmt},

    {"ppmt(rate: decimal, period: int, periods: decimal, present: M, future: M? = none, advance: bool = "
     "false) -> M",
     "The principal in one payment of `pmt`, counting from 1.",
     "round(ppmt(6% / 12, 1, 24, 5000 EUR)) => -196.60 EUR", call_ppmt},
    {"ppmt(rate: decimal, period: int, periods: decimal, present: decimal, future: decimal = 0, advance: "
     "bool = false) -> decimal",
     "", "", call_ppmt},
    {"ppmt(rate: float, period: int, periods: float, present: float, future: float = 0, advance: bool = "
     "false) -> float",
     "", "", call_ppmt},

    {"pv(rate: decimal, periods: decimal, payment: M, future: M? = none, advance: bool = false) -> M",
     "What equal payments and a final amount are worth today.", "pv(10%, 2, -121 EUR) => 210.00 EUR",
     call_pv},
    {"pv(rate: decimal, periods: decimal, payment: decimal, future: decimal = 0, advance: bool = false) -> "
     "decimal",
     "", "", call_pv},
    {"pv(rate: float, periods: float, payment: float, future: float = 0, advance: bool = false) -> float", "",
     "", call_pv},

    {"fv(rate: decimal, periods: decimal, payment: M, present: M? = none, advance: bool = false) -> M",
     "What equal payments and a starting amount grow to.", "fv(10%, 2, 0 EUR, -100 EUR) => 121.00 EUR",
     call_fv},
    {"fv(rate: decimal, periods: decimal, payment: decimal, present: decimal = 0, advance: bool = false) -> "
     "decimal",
     "", "", call_fv},
    {"fv(rate: float, periods: float, payment: float, present: float = 0, advance: bool = false) -> float",
     "", "", call_fv},

    {"nper(rate: decimal, payment: M, present: M, future: M? = none, advance: bool = false) -> decimal",
     "How many periods it takes equal payments to pay off `present`, or to save up `future`.",
     "nper(10%, -121 EUR, 210 EUR) => 2", call_nper},
    {"nper(rate: decimal, payment: decimal, present: decimal, future: decimal = 0, advance: bool = false) -> "
     "decimal",
     "", "", call_nper},
    {"nper(rate: float, payment: float, present: float, future: float = 0, advance: bool = false) -> float",
     "", "", call_nper},

    {"interest_rate(periods: decimal, payment: M, present: M, future: M? = none, advance: bool = false, "
     "guess: float = 0.1) -> float",
     "The rate for one period that equal payments imply, as a spreadsheet's RATE. Of several, the one "
     "nearest `guess`.",
     "round(interest_rate(2, -144 EUR, 220 EUR), 6) => 0.2", call_interest_rate},
    {"interest_rate(periods: decimal, payment: decimal, present: decimal, future: decimal = 0, advance: bool "
     "= false, guess: float = 0.1) -> float",
     "", "", call_interest_rate},
    {"interest_rate(periods: float, payment: float, present: float, future: float = 0, advance: bool = "
     "false, guess: float = 0.1) -> float",
     "", "", call_interest_rate},

    {"npv(rate: decimal, amounts: [M]) -> M",
     "What amounts a period apart are worth today. As in a spreadsheet, the first comes after one period.",
     "npv(10%, [110 EUR, 242 EUR]) => 300.00 EUR", call_npv},
    {"npv(rate: decimal, amounts: [int]) -> decimal", "", "", call_npv},
    {"npv(rate: decimal, amounts: [decimal]) -> decimal", "", "", call_npv},
    {"npv(rate: float, amounts: [float]) -> float", "", "", call_npv},

    {"xnpv(rate: decimal, amounts: [M], dates: [date]) -> M",
     "What dated amounts are worth on the first date in the list, at a rate for 365 days.",
     "xnpv(10%, [-90 EUR, 110 EUR], [2025-01-01, 2026-01-01]) => 10.00 EUR", call_xnpv},
    {"xnpv(rate: decimal, amounts: [int], dates: [date]) -> decimal", "", "", call_xnpv},
    {"xnpv(rate: decimal, amounts: [decimal], dates: [date]) -> decimal", "", "", call_xnpv},
    {"xnpv(rate: float, amounts: [float], dates: [date]) -> float", "", "", call_xnpv},

    {"irr(amounts: [M], guess: float = 0.1) -> float",
     "The rate at which amounts a period apart are worth zero in all. Of several, the one nearest `guess`.",
     "round(irr([-100 EUR, 0 EUR, 144 EUR]), 6) => 0.2", call_irr},
    {"irr(amounts: [int], guess: float = 0.1) -> float", "", "", call_irr},
    {"irr(amounts: [decimal], guess: float = 0.1) -> float", "", "", call_irr},
    {"irr(amounts: [float], guess: float = 0.1) -> float", "", "", call_irr},

    {"xirr(amounts: [M], dates: [date], guess: float = 0.1) -> float",
     "The yearly rate at which dated amounts are worth zero in all. Of several, the one nearest `guess`.",
     "round(xirr([-100 EUR, 125 EUR], [2025-01-01, 2026-01-01]), 6) => 0.25", call_xirr},
    {"xirr(amounts: [int], dates: [date], guess: float = 0.1) -> float", "", "", call_xirr},
    {"xirr(amounts: [decimal], dates: [date], guess: float = 0.1) -> float", "", "", call_xirr},
    {"xirr(amounts: [float], dates: [date], guess: float = 0.1) -> float", "", "", call_xirr},
};

}  // namespace

Builtins finance_builtins() {
    return finance_table;
}

}  // namespace rk::runtime
