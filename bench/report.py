"""Markdown tables of measurements and targets."""

from collections.abc import Sequence

from measure import Measurement


def print_table(title: str, header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    if not rows:
        return
    widths = [max(map(len, column)) for column in zip(header, *rows)]
    print(f"## {title}\n")
    for row in [header, ["-" * width for width in widths], *rows]:
        print("| " + " | ".join(cell.ljust(width) for cell, width in zip(row, widths)) + " |")
    print(flush=True)


def duration(measurement: Measurement) -> str:
    milliseconds = measurement.seconds * 1000
    return f"{milliseconds:.2f} ms" if milliseconds < 10 else f"{milliseconds:.0f} ms"


def memory(measurement: Measurement) -> str:
    return f"{measurement.peak_bytes / 1e6:.1f} MB"


def ratio(value: float) -> str:
    """Small ratios read better as fractions."""
    return f"1/{1 / value:.1f}" if value < 0.2 else f"{value:.2f}"


def verdict(value: float, target: float) -> str:
    return f"{ratio(target)}: {'met' if value <= target else 'MISSED'}"
