#!/usr/bin/env python3
"""Times SpikeTimer beside Brian 2, and beside NEST where it is installed. Prints the tables of docs/performance.md.

Run it with the Python that has them, on a quiet Linux or macOS machine.
"""

import argparse
import csv
import importlib.util
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
WORKLOADS = ["brunel-alpha", "brunel-delta", "clusters", "cuba"]


@dataclass(frozen=True)
class Run:
    build: float
    simulate: float
    megabytes: float
    rate: float


def output_of(*command: str | Path, folder: Path | None = None) -> str:
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{done.stdout}{done.stderr}")
    return done.stdout


def run_ours(tool: Path, network: str, *options: str, threads: int = 1) -> Run:
    """One fresh process. Exit code 1, a rate outside its band, is expected of altered networks."""
    with tempfile.TemporaryDirectory() as folder:
        command = [str(tool), "run", network, "--threads", str(threads), "--no-report", "--out", folder, *options]
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        if os.waitstatus_to_exitcode(status) not in ((0, 1) if options else (0,)):
            sys.exit(f"{' '.join(command)} failed.")
        timing = json.loads(Path(folder, "summary.json").read_text())["timing"]
        with Path(folder, "trials.csv").open() as trials:
            rate = float(next(csv.DictReader(trials)).get("rate_Hz", "nan"))
    return Run(timing["build_s"], timing["simulate_s"], usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6, rate)


def median_of(runs: list[Run]) -> Run:
    return Run(
        statistics.median(run.build for run in runs), statistics.median(run.simulate for run in runs),
        max(run.megabytes for run in runs), runs[0].rate)


def print_row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def print_heading(*cells: str) -> None:
    print()
    print_row(*cells)
    print("|---" * len(cells) + "|")


def beside_brian(tool: Path, names: list[str], repeats: int, programs: Path) -> dict[str, Run]:
    print_heading("Workload", "Brian 2", "One thread", "Times Brian 2", "Two threads", "Times one", "Wiring", "Peak memory", "Rate (Brian 2's)")
    results: dict[str, Run] = {}
    for name in names:
        program = programs / name
        if not (program / "rate").exists():
            rate = output_of(sys.executable, "-B", HERE / "peers" / "brian_peer.py", name, program)
            (program / "rate").write_text(rate.split()[-1])
        theirs, alone, paired = [], [], []
        for _ in range(repeats):
            output_of(program / "main", folder=program)
            theirs.append(float((program / "results" / "last_run_info.txt").read_text().split()[0]))
            alone.append(run_ours(tool, f"benchmarks/{name}"))
            paired.append(run_ours(tool, f"benchmarks/{name}", threads=2))
        brian, one, two = statistics.median(theirs), median_of(alone), median_of(paired)
        results[name] = one
        print_row(
            name, f"{brian:.2f} s", f"{one.simulate:.2f} s", f"{brian / one.simulate:.1f}", f"{two.simulate:.2f} s",
            f"{one.simulate / two.simulate:.2f}", f"{one.build:.2f} s", f"{max(one.megabytes, two.megabytes):.0f} MB",
            f"{one.rate:.1f} ({float((program / 'rate').read_text()):.1f}) Hz")
    return results


def beside_nest(ours: dict[str, Run]) -> None:
    print_heading("Workload", "NEST's models", "NEST", "Times NEST", "NEST's rate")
    for name, one in ours.items():
        for timing in ("grid", "precise"):
            seconds, rate = map(float, output_of(sys.executable, "-B", HERE / "peers" / "nest_peer.py", name, timing).split()[-2:])
            print_row(name, timing, f"{seconds:.2f} s", f"{seconds / one.simulate:.1f}", f"{rate:.1f} Hz")


def scaling(tool: Path) -> None:
    print_heading("Network", "Synapses", "Simulate", "Time for an event", "Peak memory", "Bytes for a synapse")
    brunel, silent = "benchmarks/brunel-alpha", str(HERE / "networks" / "mostly-silent.yaml")

    # The neurons, the synapses onto each, the simulated seconds, and the arrivals a second from outside.
    for title, network, change, neurons, degree, seconds, outside in (
        ("brunel-alpha", brunel, "scale=1", 12_500, 1250, 1, 12_500 * 17_789),
        ("with delays from 1 to 2 ms", brunel, "delay=uniform(1 ms, 2 ms)", 12_500, 1250, 1, 12_500 * 17_789),
        ("with 125,000 neurons", brunel, "scale=10", 125_000, 1250, 1, 125_000 * 17_789),
        ("1,000 active of 10,000", silent, "cells=10000", 10_000, 100, 10, 20_000),
        ("1,000 active of 1,000,000", silent, "cells=1000000", 1_000_000, 100, 10, 20_000),
    ):
        run = run_ours(tool, network, "--set", change)
        events = seconds * (run.rate * neurons * degree + outside)
        print_row(
            title, f"{neurons * degree / 1e6:.1f} million", f"{run.simulate:.2f} s", f"{run.simulate / events * 1e9:.1f} ns",
            f"{run.megabytes:.0f} MB", f"{run.megabytes * 1e6 / neurons / degree:.1f}")


def ceiling(tool: Path, repeats: int) -> None:
    """What the machine's second core is worth when nothing is shared or waited for."""
    gains = []
    with ThreadPoolExecutor() as pool:
        for _ in range(repeats):
            alone = run_ours(tool, "benchmarks/brunel-alpha").simulate
            gains.append(2 * alone / max(pool.map(lambda _: run_ours(tool, "benchmarks/brunel-alpha").simulate, range(2))))
    print(f"\nTwo separate one-thread runs of brunel-alpha at once: {statistics.median(gains):.2f} times one")


def small_jobs(tool: Path, repeats: int) -> None:
    def seconds_for_version() -> float:
        start = time.perf_counter()
        output_of(tool, "--version")
        return time.perf_counter() - start

    timer = median_of([run_ours(tool, "bugmann/timer", "--trials", "20000", threads=2) for _ in range(repeats)])
    print(f"\nbugmann/timer on two threads: {20_000 / (timer.build + timer.simulate):.0f} trials a second")
    print(f"spiketimer --version: {statistics.median(seconds_for_version() for _ in range(9)):.3f} s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--workload", action="append", choices=WORKLOADS, help="only this one, and no other table")
    parser.add_argument("--repeats", type=int, default=5, help="runs of each, of which the median counts")
    parser.add_argument("--tool", type=Path, help="a spiketimer executable; by default this checkout is built")
    parser.add_argument("--programs", type=Path, default=HERE.parent / "artifacts" / "brian", help="where Brian 2's programs are kept")
    options = parser.parse_args()
    if importlib.util.find_spec("brian2") is None:
        sys.exit(f"{sys.executable} has no brian2. Install it (on Debian, python3-brian and g++), or use the Python that has it.")
    tool = options.tool or HERE.parent / "artifacts" / "tool" / "spiketimer"
    if options.tool is None:
        output_of("dotnet", "build", HERE.parent / "src" / "SpikeTimer.Cli", "-c", "Release", "-o", tool.parent, "--disable-build-servers")

    ours = beside_brian(tool.resolve(), options.workload or WORKLOADS, options.repeats, options.programs.resolve())
    if importlib.util.find_spec("nest") is None:
        print("\nNEST is not installed, so it is left out.")
    else:
        beside_nest(ours)
    if not options.workload:
        scaling(tool.resolve())
        ceiling(tool.resolve(), options.repeats)
        small_jobs(tool.resolve(), options.repeats)


if __name__ == "__main__":
    main()
