# Brette and others (2007), benchmark 2. The resting potential lies above threshold and drives the network.
format: 1
description: 4,000 neurons with exponential currents, firing irregularly with no outside input.
parameters:
  excitation: 16.2 pA
  inhibition: -90 pA
populations:
  excitatory: &neuron
    model: lif
    size: 3200
    synapse: exponential
    c_m: 200 pF
    tau_m: 20 ms
    v_rest: -49 mV
    v_threshold: -50 mV
    v_reset: -60 mV
    v_init: uniform(-60 mV, -50 mV)
    refractory: 5 ms
    tau_exc: 5 ms
    tau_inh: 10 ms
  inhibitory: {<<: *neuron, size: 800}
projections:
  - {name: e_to_e, from: excitatory, to: excitatory, connect: {probability: 0.02},
     weight: excitation, delay: 0.1 ms, seeded_by: ends}
  - {name: e_to_i, from: excitatory, to: inhibitory, connect: {probability: 0.02},
     weight: excitation, delay: 0.1 ms, seeded_by: ends}
  - {name: i_to_e, from: inhibitory, to: excitatory, connect: {probability: 0.02},
     weight: inhibition, delay: 0.1 ms, seeded_by: ends}
  - {name: i_to_i, from: inhibitory, to: inhibitory, connect: {probability: 0.02},
     weight: inhibition, delay: 0.1 ms, seeded_by: ends}
run: {duration: 10 s}
record: {spikes: [excitatory, inhibitory]}
measures:
  rate: {rate: [excitatory, inhibitory], from: 100 ms}
compare:
  rate:
    claim: The rate is that of NEST's precise models, 5.5 Hz.
    measure: rate
    statistic: each
    between: [4.8 Hz, 6.3 Hz]
    rival: {name: inhibition that is a quarter weaker, network: {parameters: {inhibition: -67.5 pA}}}
