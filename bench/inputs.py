"""Writes the made-up data and the generated programs. The same seed gives the same files every time."""

from datetime import date, timedelta
from pathlib import Path
from random import Random

# The columns of the ECB's history. Those of the second group end in 2008 here, and then read N/A.
CURRENT = "USD JPY CZK DKK GBP HUF PLN RON SEK CHF ISK NOK TRY AUD BRL CAD CNY HKD IDR ILS INR KRW MXN MYR NZD".split()
CURRENT += "PHP SGD THB ZAR".split()
ENDED = "BGN CYP EEK LTL LVL MTL ROL SIT SKK HRK RUB TRL".split()
PAID_IN = ["USD", "JPY", "GBP", "PLN", "CHF", "SEK"]
DISTINCT_PAYMENTS = 100_000


def write_rates(path: Path) -> Path:
    """Made-up rates in the shape and size of the ECB's history: newest day first, weekdays only."""
    random = Random(1)
    levels = {code: 10 ** random.uniform(-0.3, 3) for code in CURRENT + ENDED}
    lines = [f"Date,{','.join(levels)},\n"]
    day = date(2025, 12, 31)
    while day.year >= 1999:
        if day.weekday() < 5:
            cells = [
                "N/A" if code in ENDED and day.year > 2008 else f"{level * random.uniform(0.9, 1.1):.5g}"
                for code, level in levels.items()
            ]
            lines.append(f"{day},{','.join(cells)},\n")
        day -= timedelta(days=1)
    path.write_text("".join(lines))
    return path


def write_payments(path: Path, rows: int) -> Path:
    """Made-up payments on any day from 2005 to 2024. `rows` is a multiple of DISTINCT_PAYMENTS."""
    random = Random(2)
    block = "".join(
        f"{date(2005, 1, 1) + timedelta(days=random.randrange(7300))},Client {random.randrange(500)},"
        f"{random.randrange(20_000)}.{random.randrange(100):02},{random.choice(PAID_IN)}\n"
        for _ in range(DISTINCT_PAYMENTS)
    )
    with path.open("w") as file:
        file.write("day,client,amount,currency\n")
        for _ in range(rows // DISTINCT_PAYMENTS):
            file.write(block)
    return path


def write_many_functions(path: Path, lines: int) -> Path:
    """Small functions, each called once. The first value is unknown until the run, so nothing folds away."""
    count = lines // 5
    functions = "".join(
        f"fn step{n}(x: int) -> int {{\n"
        f"    if x % 7 == {n % 7} {{ return x + {n} }}\n"
        f"    return (x * 31 + {n}) % 1000003\n"
        "}\n"
        for n in range(count)
    )
    calls = "".join(f"x = step{n}(x)\n" for n in range(count))
    path.write_text(f"{functions}var x = len(args())\n{calls}print(x)\n")
    return path


def write_long_function(path: Path, lines: int) -> Path:
    """One function of declarations, branches and short loops."""
    body = "".join(
        f"    let v{n} = (x * 31 + {n}) % 1000003\n"
        f"    if v{n} % 7 == {n % 7} {{ total += v{n} }}\n"
        f"    x = v{n} + total % 5\n"
        f"    while x > {900_000 + n} {{ x -= 50000 }}\n"
        for n in range(lines // 4)
    )
    head = "fn long(start: int) -> int {\n    var x = start\n    var total = 0\n"
    path.write_text(f"{head}{body}    return total\n}}\nprint(long(len(args())))\n")
    return path
