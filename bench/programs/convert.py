import csv
import sys
from bisect import bisect_right
from decimal import ROUND_HALF_UP, Decimal
from functools import cache


def main() -> None:
    with open(sys.argv[1], newline="") as file:
        history = {row["Date"]: row for row in csv.DictReader(file)}
    days = sorted(history)

    @cache
    def rate(day: str, currency: str) -> Decimal:
        return Decimal(history[days[bisect_right(days, day) - 1]][currency])

    cent = Decimal("0.01")
    total = Decimal(0)
    with open(sys.argv[2], newline="") as file:
        rows = csv.reader(file)
        next(rows)
        for day, _, amount, currency in rows:
            total += (Decimal(amount) / rate(day, currency)).quantize(cent, ROUND_HALF_UP)
    print(total, "EUR")


main()
