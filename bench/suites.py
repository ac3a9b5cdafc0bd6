"""What is measured, against which peer, and the targets."""

import shutil
import subprocess
import sys
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from statistics import geometric_mean

import inputs
from measure import BenchmarkError, Command, Measurement, Meter
from report import duration, memory, print_table, ratio, verdict

PROGRAMS = Path(__file__).resolve().parent / "programs"

# Each has a NAME.lua, and a NAME.54.lua if Lua 5.4 has a faster way to say it. The numeric ones have a NAME.cpp.
NUMERIC = [
    "fib.cmm",
    "collatz.cmm",
    "digits.cmm",
    "mandelbrot.cmm",
    "primes.simpl",
    "integral.dt",
    "roots.mx",
]
NUMERIC += ["queens.rk", "sieve.rk", "nbody.rk"]
PLAIN = NUMERIC + ["quicksort.rk", "structs.rk", "maps.rk", "strings.rk", "closures.rk", "trees.rk"]


@dataclass(frozen=True)
class PythonCase:
    name: str
    program: str
    peer: str
    target: float


PYTHON_CASES = [
    PythonCase("loans", "loans", "decimal", 1 / 12),
    PythonCase("months", "months", "dateutil", 1 / 50),
    PythonCase("convert", "convert", "csv and decimal", 1 / 8),
    PythonCase("load_rates", "load_rates", "csv.DictReader", 1 / 3),
    PythonCase("small_matrices", "small_matrices", "NumPy", 1 / 10),
    PythonCase("product", "large_matrices", "NumPy", 1.0),
    PythonCase("solve", "large_matrices", "NumPy", 1.0),
    PythonCase("det", "large_matrices", "NumPy", 1.0),
]

GROUPS = {
    "native": [Path(program).stem for program in PLAIN],
    "vm": [f"vm-{Path(program).stem}" for program in PLAIN],
    "python": [case.name for case in PYTHON_CASES],
    "scale": ["start", "stream", "compile"],
}


@dataclass
class Bench:
    reckon: Path
    folder: Path
    meter: Meter
    names: set[str]
    real_rates: Path | None

    def run(self) -> None:
        self.native_code()
        self.virtual_machine()
        self.against_python()
        if "start" in self.names:
            self.start_up()
        if "stream" in self.names:
            self.streaming()
        if "compile" in self.names:
            self.compiling()

    def native_code(self) -> None:
        rows: list[list[str]] = []
        over_luajit: list[float] = []
        over_cpp: list[float] = []
        for name in PLAIN:
            program = PROGRAMS / name
            if program.stem not in self.names:
                continue
            commands: list[Command] = [[self.reckon, program], [_tool("luajit"), program.with_suffix(".lua")]]
            if name in NUMERIC:
                commands.append([self._build(program.with_suffix(".cpp"))])
            ours, luajit, *cpp = self.meter.compare(*commands)
            over_luajit.append(ours.seconds / luajit.seconds)
            row = [name, *_beside(ours, luajit), "", "", ""]
            if cpp:
                over_cpp.append(ours.seconds / cpp[0].seconds)
                row[-3:] = [verdict(over_luajit[-1], 1.0), duration(cpp[0]), ratio(over_cpp[-1])]
            rows.append(row)
        header = [
            "Program",
            "Reckon",
            "LuaJIT",
            "Time ratio",
            "Memory ratio",
            "Target",
            "C++",
            "Ratio to C++",
        ]
        print_table("Native code", header, rows)
        _print_mean("LuaJIT", over_luajit, 0.6)
        _print_mean("C++ with the same checks", over_cpp, 1.5)

    def virtual_machine(self) -> None:
        rows: list[list[str]] = []
        ratios: list[float] = []
        for name in PLAIN:
            program = PROGRAMS / name
            if f"vm-{program.stem}" not in self.names:
                continue
            script = program.with_suffix(".54.lua")
            if not script.exists():
                script = program.with_suffix(".lua")
            ours, lua = self.meter.compare(
                [self.reckon, "--engine", "vm", program], [_tool("lua5.4"), script]
            )
            ratios.append(ours.seconds / lua.seconds)
            rows.append([name, *_beside(ours, lua)])
        print_table("The VM", ["Program", "Reckon", "Lua 5.4", "Time ratio", "Memory ratio"], rows)
        _print_mean("Lua 5.4", ratios, 0.7)

    def against_python(self) -> None:
        rows: list[list[str]] = []
        for case in PYTHON_CASES:
            if case.name not in self.names:
                continue
            arguments = self._arguments(case)
            ours, python = self.meter.compare(
                [self.reckon, PROGRAMS / f"{case.program}.rk", *arguments],
                [sys.executable, PROGRAMS / f"{case.program}.py", *arguments],
            )
            target = verdict(ours.seconds / python.seconds, case.target)
            rows.append([case.name, case.peer, *_beside(ours, python), target])
        header = ["Work", "Peer", "Reckon", "CPython", "Time ratio", "Memory ratio", "Target"]
        print_table("Money, dates, files and matrices", header, rows)

    def start_up(self) -> None:
        ours, luajit = self.meter.compare(
            [self.reckon, PROGRAMS / "one_line.rk"],
            [_tool("luajit"), PROGRAMS / "one_line.lua"],
            more_runs=100,
        )
        peak = f"{memory(ours)} of 10: {'met' if ours.peak_bytes <= 10e6 else 'MISSED'}"
        row = [*_beside(ours, luajit), verdict(ours.seconds / luajit.seconds, 1.5), peak]
        print_table(
            "A one-line program", ["Reckon", "LuaJIT", "Time ratio", "Memory ratio", "Target", "Peak"], [row]
        )

    def streaming(self) -> None:
        measured: list[Measurement] = []
        for count in (1_000_000, 10_000_000):
            payments = inputs.write_payments(self.folder / "stream.csv", count)
            measured += self.meter.compare([self.reckon, PROGRAMS / "stream.rk", payments])
            if measured[-1].output != f"{count}\n":
                raise BenchmarkError(f"stream.rk counted {measured[-1].output.strip()} of {count} rows")
        header = ["1 million rows", "10 million rows", "Time ratio", "Memory ratio"]
        print_table("Streaming a CSV file", header, [_growth(*measured)])

    def compiling(self) -> None:
        rows: list[list[str]] = []
        for shape, write in (
            ("small functions", inputs.write_many_functions),
            ("one long", inputs.write_long_function),
        ):
            sizes = []
            for lines in (20_000, 200_000):
                program = write(self.folder / "generated.rk", lines)
                sizes.append(
                    self.meter.compare([self.reckon, program], [self.reckon, "--engine", "vm", program])
                )
            for engine, small, large in zip(("native", "VM"), *sizes):
                rows.append([shape, engine, *_growth(small, large)])
        header = ["Shape", "Back end", "20,000 lines", "200,000 lines", "Time ratio", "Memory ratio"]
        print_table("Compiling and running once", header, rows)

    @cached_property
    def _rates(self) -> Path:
        return self.real_rates or inputs.write_rates(self.folder / "rates.csv")

    def _arguments(self, case: PythonCase) -> Command:
        if case.name == "convert":
            return [self._rates, inputs.write_payments(self.folder / "payments.csv", 2_000_000)]
        if case.name == "load_rates":
            return [self._rates]
        return [case.name] if case.program == "large_matrices" else []

    def _build(self, source: Path) -> Path:
        executable = self.folder / source.stem
        subprocess.run([_tool("g++"), "-O2", "-ffp-contract=off", "-o", executable, source], check=True)
        return executable


def _tool(name: str) -> str:
    path = shutil.which(name)
    if path is None:
        raise BenchmarkError(f"{name} is not installed; ./dev bench installs it")
    return path


def _beside(ours: Measurement, peer: Measurement) -> list[str]:
    return [duration(ours), duration(peer), *_ratios(ours, peer)]


def _growth(small: Measurement, large: Measurement) -> list[str]:
    return [
        f"{duration(small)}, {memory(small)}",
        f"{duration(large)}, {memory(large)}",
        *_ratios(large, small),
    ]


def _ratios(measured: Measurement, base: Measurement) -> list[str]:
    return [ratio(measured.seconds / base.seconds), ratio(measured.peak_bytes / base.peak_bytes)]


def _print_mean(peer: str, ratios: list[float], target: float) -> None:
    if ratios:
        mean = geometric_mean(ratios)
        print(
            f"Geometric mean of {len(ratios)} over {peer}: {ratio(mean)} (target {verdict(mean, target)})\n"
        )
