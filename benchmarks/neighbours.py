#!/usr/bin/env python3
"""Changes one thing at a time in Brunel's network and in CUBA, and prints what an event then costs.

No change should cost over four times as much for an event. The exit code is 1 if one does.
"""

import argparse
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from runners import built_tool, median_of, print_heading, print_row, run_ours

MOST = 4


@dataclass(frozen=True)
class Base:
    network: str
    neurons: int
    outdegree: int
    seconds: float

    # Arrivals at each neuron in a second from outside.
    drive: float
    changes: dict[str, str]


def neurons(keys: str) -> str:
    return f"populations: {{excitatory: &changed {{{keys}}}, inhibitory: *changed}}"


def synapses(keys: str, names: tuple[str, ...] = ("e_to_e", "e_to_i", "i_to_e", "i_to_i")) -> str:
    return "projections:\n" + "".join(f"  - {{name: {name}, {keys}}}\n" for name in names)


def drive(keys: str) -> str:
    return synapses(keys, ("drive_to_e", "drive_to_i"))


def currents(factor: float, keys: str, excitation: float, inhibition: float) -> str:
    """Time constants so many times as long, with the same charge for a spike."""
    weights = f"excitation: {excitation / factor} pA, inhibition: {inhibition / factor} pA"
    return f"parameters: {{{weights}}}\n{neurons(keys)}"


def sampled(variable: str, count: int) -> str:
    probe = f"population: excitatory, variables: {variable}, neurons: 'range(0, {count})', every: 1 ms"
    return f"record: {{samples: [{{{probe}}}]}}"


SHARED = {
    "drawn tau_m": neurons("tau_m: 'uniform(10 ms, 30 ms)'"),
    "drawn c_m": neurons("c_m: 'uniform(200 pF, 250 pF)'"),
    "drawn refractory": neurons("refractory: 'uniform(1 ms, 5 ms)'"),
    "no leak": neurons("tau_m: inf, current: 10 pA"),
    "release 0.8": synapses("release: 0.8"),
    "delay 0.01 ms": synapses("delay: 0.01 ms"),
    "delay 0.002 ms": synapses("delay: 0.002 ms"),
    "delay 0.00001 ms": synapses("delay: 0.00001 ms"),
    "delay 0.00001 to 3 ms": synapses("delay: 'uniform(0.00001 ms, 3 ms)'"),
    "delay 0.1 to 3 ms": synapses("delay: 'uniform(0.1 ms, 3 ms)'"),
    "delay 0.01 to 1 ms": synapses("delay: 'uniform(0.01 ms, 1 ms)'"),
    "delay 1 to 20 ms": synapses("delay: 'uniform(1 ms, 20 ms)'"),
    "lognormal delays": synapses("delay: 'lognormal(1.5 ms, 1 ms)'"),
    "widely lognormal delays": synapses("delay: 'lognormal(1.5 ms, 3 ms)'"),
    "drawn weights": synapses("weight: 'excitation * normal(1, 0.2)'", ("e_to_e", "e_to_i")),
    "v of 100 sampled": sampled("v", 100),
    "i_inh of 10 sampled": sampled("i_inh", 10),
}
BASES = {
    "brunel": Base("benchmarks/brunel-alpha", 12_500, 1250, 0.2, 17_789, SHARED | {
        "drawn v_threshold": neurons("v_threshold: 'uniform(18 mV, 22 mV)'"),
        "drawn tau_exc": neurons("tau_exc: 'uniform(0.3 ms, 0.7 ms)'"),
        "lognormal tau_exc": neurons("tau_exc: 'lognormal(0.5 ms, 0.3 ms)'"),
        "tau_inh of its own": neurons("tau_inh: 0.6 ms"),
        "tau_exc 0.01 ms": currents(0.02, "tau_exc: 0.01 ms", 20.68, -103.4),
        "tau_exc as tau_m": currents(40, "tau_exc: 20 ms", 20.68, -103.4),
        "drawn drive weights": drive("weight: 'excitation * normal(1, 0.2)'"),
        "drawn drive delays": drive("delay: 'uniform(0.5 ms, 3 ms)'"),
        "drive release 0.9": drive("release: 0.9"),
        "drawn drive rates": "populations: {drive_e: {rate: 'drive * uniform(0.9, 1.1)'}}",
        "noisy current": neurons("current: {mean: 0 pA, noise: {sd: 100 pA, step: 0.1 ms}}"),
    }),
    "cuba": Base("benchmarks/cuba", 4000, 80, 4, 0, SHARED | {
        "drawn v_threshold": neurons("v_threshold: 'uniform(-51 mV, -49.5 mV)'"),
        "drawn tau_exc": neurons("tau_exc: 'uniform(2 ms, 8 ms)'"),
        "drawn tau_exc from 0.02 ms": neurons("tau_exc: 'uniform(0.02 ms, 10 ms)'"),
        "short tau_exc and tau_inh": currents(0.01, "tau_exc: 0.05 ms, tau_inh: 0.1 ms", 16.2, -90),
        "long tau_exc and tau_inh": currents(100, "tau_exc: 500 ms, tau_inh: 1 s", 16.2, -90),
        "tau_inh as tau_m": neurons("tau_inh: 20 ms"),
    }),
}


def walk(tool: Path, name: str, wanted: list[str] | None, repeats: int) -> bool:
    """Prints the table of one network, and returns whether no change is over the limit."""
    base = BASES[name]
    changes = {title: text for title, text in base.changes.items() if not wanted or title in wanted}
    print_heading(name, "Rate", "Simulate", "Time for an event", "Times the first")
    costs = []
    for title, change in ({"unchanged": ""} | changes).items():
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder, "changed.yaml")
            file.write_text(f"format: 1\nextends: {base.network}\nrun: {{duration: {base.seconds} s}}\n{change}\n")
            run = median_of([run_ours(tool, file) for _ in range(repeats)])
        costs.append(run.simulate / (base.seconds * base.neurons * (run.rate * base.outdegree + base.drive)))
        print_row(
            title, f"{run.rate:.1f} Hz", f"{run.simulate:.2f} s", f"{costs[-1] * 1e9:.1f} ns",
            f"{costs[-1] / costs[0]:.1f}")
    return max(costs) <= MOST * costs[0]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--network", action="append", choices=list(BASES), help="only this one")
    parser.add_argument("--change", action="append", help="only this row")
    parser.add_argument("--repeats", type=int, default=1, help="runs of each, of which the median counts")
    parser.add_argument("--tool", type=Path, help="a spiketimer executable; by default this checkout is built")
    options = parser.parse_args()
    tool = built_tool(options.tool)
    sys.exit(0 if all([walk(tool, name, options.change, options.repeats) for name in options.network or BASES]) else 1)


if __name__ == "__main__":
    main()
