from decimal import ROUND_HALF_UP, Decimal


def main() -> None:
    cent = Decimal("0.01")
    twelve = Decimal(12)
    total = Decimal(0)
    for n in range(20_000):
        yearly = Decimal("0.02") + n % 400 * Decimal("0.0001")
        monthly = yearly / twelve
        balance = Decimal(100_000 + n * 17)
        instalment = (balance * monthly / (1 - (1 + monthly) ** -360)).quantize(cent, ROUND_HALF_UP)
        for _ in range(360):
            interest = (balance * yearly / twelve).quantize(cent, ROUND_HALF_UP)
            balance += interest - instalment
            total += interest
    print(total, "USD")


main()
