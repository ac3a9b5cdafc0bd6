// Compiles a script once, then calls it with money and dates for each month of a year. The terms are made up.

#include <reckon/reckon.h>

#include <iostream>

constexpr std::string_view terms = R"(
let yearly_rate = 9.5%

fn late_fee(owed: money, due: date, paid: date) -> money {
    let days_late = max((paid - due).days, 0)
    return round(owed * yearly_rate * days_late / 365)
}
)";

int main() {
    try {
        reckon::Engine engine({.timeout_seconds = 5, .max_memory = 16 << 20, .sandbox = true});
        reckon::Script script = engine.load(terms, "terms.rk");

        const reckon::Money owed{reckon::Decimal("1250.00"), "EUR"};
        const reckon::Date due{2026, 3, 15};
        for (int month = 1; month <= 12; ++month) {
            const reckon::Date paid{2026, month, 20};
            const reckon::Value fee = script.call("late_fee", {owed, due, paid});
            std::cout << paid << "  " << fee.as<reckon::Money>() << '\n';
        }
    } catch (const reckon::Error& error) {
        std::cerr << error.what() << '\n';
        return 1;
    }
}
