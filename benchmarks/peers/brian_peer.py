"""brian_peer.py WORKLOAD FOLDER: builds the workload as a Brian 2 standalone program, runs it, and prints its rate in Hz."""

import sys

import brian2 as brian
import numpy
from brian2 import Hz, ms, mV, pA, pF

import workloads
from workloads import Workload


def membrane(load: Workload) -> tuple[brian.NeuronGroup, dict[str, str]]:
    """The neurons, and for each sign of weight the statement that applies it."""
    leak = f"({load.v_rest}*mV - v) / ({load.tau_m}*ms)"
    if load.synapse == "delta":
        lines = [f"dv/dt = {leak} : volt (unless refractory)"]
        apply = {"exc": f"v_post += {load.excitation}*mV", "inh": f"v_post += {load.inhibition}*mV"}
    elif load.synapse == "exponential":
        lines = [
            f"dv/dt = {leak} + (i_exc + i_inh) / ({load.c_m}*pF) : volt (unless refractory)",
            f"di_exc/dt = -i_exc / ({load.tau_exc}*ms) : amp",
            f"di_inh/dt = -i_inh / ({load.tau_inh}*ms) : amp",
        ]
        apply = {"exc": f"i_exc_post += {load.excitation}*pA", "inh": f"i_inh_post += {load.inhibition}*pA"}
    else:
        lines = [
            f"dv/dt = {leak} + i_syn / ({load.c_m}*pF) : volt (unless refractory)",
            f"di_syn/dt = (feed - i_syn) / ({load.tau_exc}*ms) : amp",
            f"dfeed/dt = -feed / ({load.tau_exc}*ms) : amp",
        ]
        apply = {"exc": f"feed_post += {numpy.e * load.excitation}*pA", "inh": f"feed_post += {numpy.e * load.inhibition}*pA"}
    neurons = brian.NeuronGroup(
        load.neurons, "\n".join(lines), method="exact", threshold=f"v >= {load.v_threshold}*mV",
        reset=f"v = {load.v_reset}*mV", refractory=load.refractory * ms)
    spread = load.v_threshold - load.v_reset if load.wiring == "pairs" else 0
    neurons.v = f"({load.v_reset} + {spread} * rand())*mV"
    return neurons, apply


def clusters(load: Workload, neurons: brian.NeuronGroup, apply: str) -> list[brian.BrianObject]:
    sources, targets, delays = workloads.cluster_synapses(load.neurons)
    recurrent = brian.Synapses(neurons, neurons, on_pre=f"{apply} * int(rand() < {workloads.CLUSTER_RELEASE})")
    recurrent.connect(i=sources, j=targets)
    recurrent.delay = delays * ms

    # Given spikes cost Brian nothing after the last one, whereas a Poisson group would draw to the end.
    steps = round(workloads.CLUSTER_DRIVE_END / workloads.GRID_STEP)
    fires = numpy.random.default_rng(1).binomial(1, load.drive * workloads.GRID_STEP / 1000, (steps, load.neurons))
    when, who = fires.nonzero()
    drive = brian.SpikeGeneratorGroup(load.neurons, who, when * workloads.GRID_STEP * ms)
    driving = brian.Synapses(drive, neurons, on_pre=apply, delay=load.delay * ms)
    driving.connect(j="i")
    return [recurrent, drive, driving]


def random_network(load: Workload, neurons: brian.NeuronGroup, apply: dict[str, str]) -> list[brian.BrianObject]:
    parts: list[brian.BrianObject] = []
    draw = numpy.random.default_rng(1)
    for sign, sources in (("exc", neurons[: load.excitatory]), ("inh", neurons[load.excitatory :])):
        synapses = brian.Synapses(sources, neurons, on_pre=apply[sign], delay=load.delay * ms)
        if load.wiring == "pairs":
            synapses.connect(p=workloads.PAIR_PROBABILITY)
        else:
            # Brian is much faster with synapses in the order of their sources.
            drawn = draw.integers(len(sources), size=(load.neurons, len(sources) // 10), dtype=numpy.int32)
            order = drawn.ravel().argsort(kind="stable")
            synapses.connect(i=drawn.ravel()[order], j=(order // drawn.shape[1]).astype(numpy.int32))
        parts.append(synapses)
    if load.drive > 0:
        variable, weight = ("v", load.excitation * mV) if load.synapse == "delta" else ("feed", numpy.e * load.excitation * pA)
        parts.append(brian.PoissonInput(neurons, variable, N=1000, rate=load.drive / 1000 * Hz, weight=weight))
    return parts


def main(name: str, folder: str) -> None:
    load = workloads.WORKLOADS[name]
    brian.set_device("cpp_standalone", directory=folder, with_output=False)
    brian.defaultclock.dt = workloads.GRID_STEP * ms
    brian.seed(1)
    neurons, apply = membrane(load)
    parts = clusters(load, neurons, apply["exc"]) if load.wiring == "clusters" else random_network(load, neurons, apply)
    spikes = brian.SpikeMonitor(neurons)
    brian.Network(neurons, spikes, *parts).run(load.duration * ms, namespace={"pA": pA, "pF": pF})
    settled = (spikes.t / ms > workloads.SETTLING_TIME).sum()
    print(1000 * settled / load.neurons / (load.duration - workloads.SETTLING_TIME))


if __name__ == "__main__":
    main(*sys.argv[1:])
