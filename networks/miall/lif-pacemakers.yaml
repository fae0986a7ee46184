# Section 4: the principle does not depend on what oscillates. These currents give 5 to 15 Hz, about 10 Hz with an SD
# of about 1.6 Hz. The start cue makes every neuron fire, which resets it.
format: 1
extends: single-spike.yaml
description: The timer built from ordinary integrate-and-fire neurons, each driven by a constant current.
populations:
  pacemaker:
    model: lif
    size: pacemakers
    synapse: delta
    c_m: 250 pF
    tau_m: 100 ms
    v_rest: -70 mV
    v_threshold: -55 mV
    v_init: uniform(-70 mV, -55 mV)
    current: truncated_normal(59.5 pA, 5.5 pA, 43.4 pA, 77.1 pA)
projections:
  - {name: reset, weight: 20 mV}
quick: {trials: 20}
