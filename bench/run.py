"""Runs each benchmark beside its peers, checks that they print the same, and reports the ratios in Markdown."""

import argparse
import sys
import tempfile
from pathlib import Path

from measure import BenchmarkError, Meter
from suites import GROUPS, Bench


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog="; ".join(f"{group}: {' '.join(names)}" for group, names in GROUPS.items()),
    )
    parser.add_argument(
        "names", nargs="*", metavar="NAME", help="a benchmark or a group of them (default: all)"
    )
    parser.add_argument(
        "--build", type=Path, default=Path(__file__).parent.parent / "build", help="the build folder"
    )
    parser.add_argument(
        "--ecb", type=Path, help="a real eurofxref-hist.csv (default: made-up rates in its shape)"
    )
    parser.add_argument("--runs", type=int, default=3, help="timed runs of each program; the fastest counts")
    parser.add_argument(
        "--cpu-time", action="store_true", help="measure CPU time, which is steadier under load"
    )
    options = parser.parse_args()

    names = {name for word in options.names or GROUPS for name in GROUPS.get(word, [word])}
    if unknown := names.difference(*GROUPS.values()):
        parser.error(f"no benchmark is called {', '.join(sorted(unknown))}; --help lists them")
    if options.runs < 1:
        parser.error("--runs must be 1 or more")
    reckon = options.build.resolve() / "reckon"
    if not reckon.exists():
        parser.error(f"{reckon} is not built; ./dev bench builds it")

    clock = "CPU" if options.cpu_time else "wall-clock"
    print(
        f"Whole-process {clock} time, the fastest of {options.runs}. Ratios are Reckon's figure over the peer's.\n"
    )
    with tempfile.TemporaryDirectory(prefix="bench-", dir=reckon.parent) as folder:
        try:
            Bench(reckon, Path(folder), Meter(options.runs, options.cpu_time), names, options.ecb).run()
        except BenchmarkError as error:
            print(f"error: {error}", file=sys.stderr)
            return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
