"""Runs whole processes and measures their time and peak memory."""

import os
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

Command = list[str | Path]

# These tie OpenBLAS to one processor model, whatever the machine has.
BLAS_SETTINGS = ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE")


class BenchmarkError(Exception):
    """A program failed, or two that should agree did not."""


@dataclass(frozen=True)
class Measurement:
    seconds: float
    peak_bytes: int
    output: str


@dataclass(frozen=True)
class Meter:
    runs: int
    cpu_time: bool

    def compare(self, *commands: Command, more_runs: int = 1) -> list[Measurement]:
        """Measures commands that must print the same, taking turns so that all meet the same load."""
        first_runs = [_observe(command) for command in commands]
        expected = first_runs[0][0]
        for command, (output, _) in zip(commands, first_runs):
            if output != expected:
                raise BenchmarkError(
                    f"{_show(commands[0])} printed {expected!r}\n{_show(command)} printed {output!r}"
                )
        rounds = [[self._time(command) for command in commands] for _ in range(self.runs * more_runs)]
        return [
            Measurement(min(times), peak, output) for times, (output, peak) in zip(zip(*rounds), first_runs)
        ]

    def _time(self, command: Command) -> float:
        environment = _environment()
        silence = [(os.POSIX_SPAWN_OPEN, 1, os.devnull, os.O_WRONLY, 0)]
        start = time.perf_counter()
        process = os.posix_spawn(command[0], tuple(command), environment, file_actions=silence)
        _, status, usage = os.wait4(process, 0)
        elapsed = time.perf_counter() - start
        if status != 0:
            raise BenchmarkError(f"{_show(command)} failed")
        return float(usage.ru_utime + usage.ru_stime) if self.cpu_time else elapsed


def _observe(command: Command) -> tuple[str, int]:
    """The output and the peak memory. GNU time starts the command: a child of Python inherits Python's peak."""
    with tempfile.NamedTemporaryFile("r") as report:
        timed: Command = ["/usr/bin/time", "--format=%M", f"--output={report.name}", *command]
        result = subprocess.run(timed, env=_environment(), capture_output=True, text=True, check=False)
        if result.returncode != 0:
            raise BenchmarkError(f"{_show(command)} failed:\n{result.stderr}")
        return result.stdout, int(report.read()) * 1024


def _environment() -> dict[str, str]:
    return {name: value for name, value in os.environ.items() if name not in BLAS_SETTINGS}


def _show(command: Command) -> str:
    return " ".join(map(str, command))
