# Brunel (2000), model A, with alpha currents: g = 5, eta = 2, and an excitatory potential that peaks at 0.1 mV.
format: 1
description: 12,500 neurons and 15.6 million synapses in the asynchronous state, with alpha currents.
parameters:
  scale: 1                      # multiplies the number of neurons; the in-degree stays
  synapse: alpha
  excitation: 20.680155 pA
  inhibition: -103.400776 pA
  drive: 17789.008 Hz
  delay: 1.5 ms
populations:
  excitatory: &neuron
    model: lif
    size: 10000 * scale
    synapse: synapse
    c_m: 250 pF
    tau_m: 20 ms
    v_rest: 0 mV
    v_threshold: 20 mV
    v_reset: 0 mV
    refractory: 2 ms
    tau_exc: 0.5 ms
  inhibitory: {<<: *neuron, size: 2500 * scale}
  drive_e: {model: poisson-source, size: 10000 * scale, rate: drive}
  drive_i: {model: poisson-source, size: 2500 * scale, rate: drive}
projections:
  - {from: drive_e, to: excitatory, connect: one-to-one, weight: excitation, delay: 1.5 ms}
  - {from: drive_i, to: inhibitory, connect: one-to-one, weight: excitation, delay: 1.5 ms}
  - {from: excitatory, to: excitatory, connect: {indegree: 1000}, weight: excitation, delay: delay}
  - {from: excitatory, to: inhibitory, connect: {indegree: 1000}, weight: excitation, delay: delay}
  - {from: inhibitory, to: excitatory, connect: {indegree: 250}, weight: inhibition, delay: delay}
  - {from: inhibitory, to: inhibitory, connect: {indegree: 250}, weight: inhibition, delay: delay}
run: {duration: 1 s}
record: {spikes: [excitatory, inhibitory]}
