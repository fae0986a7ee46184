# After Zerlaut and others (2018). The delay, the start and the independent drive are ours.
format: 1
description: 10,000 adaptive exponential neurons with conductances and 5 million synapses, under Poisson drive.
parameters:
  drive: 1600 Hz
  scale: 1                # the share of the neurons, each of which keeps its 500 inputs
populations:
  excitatory: &neuron
    model: adex
    size: 8000 * scale
    c_m: 150 pF
    g_l: 10 nS
    e_l: -65 mV
    v_t: -50 mV
    slope: 2 mV
    v_peak: -40 mV
    v_reset: -65 mV
    refractory: 5 ms
    a: 4 nS
    b: 20 pA
    tau_w: 500 ms
    tau_exc: 5 ms
    tau_inh: 5 ms
    init: {v: uniform(-65 mV, -50 mV)}
  inhibitory: {<<: *neuron, size: 2000 * scale, slope: 0.5 mV, v_peak: -47.5 mV, a: 0 nS, b: 0 pA}
  drive_e: {model: poisson-source, size: 8000 * scale, rate: drive}
  drive_i: {model: poisson-source, size: 2000 * scale, rate: drive}
projections:
  - &exc {name: e_to_e, from: excitatory, to: excitatory, receptor: exc,
          connect: {probability: 0.05 / scale}, weight: 1 nS, delay: 0.1 ms}
  - {<<: *exc, name: e_to_i, to: inhibitory}
  - &inh {<<: *exc, name: i_to_e, from: inhibitory, receptor: inh, weight: 5 nS}
  - {<<: *inh, name: i_to_i, to: inhibitory}
  - {<<: *exc, name: drive_e, from: drive_e, connect: one-to-one}
  - {<<: *exc, name: drive_i, from: drive_i, to: inhibitory, connect: one-to-one}
run: {duration: 1 s}
quick: {parameters: {scale: 0.25}}
record: {spikes: [excitatory, inhibitory]}
measures:
  rate: {rate: [excitatory, inhibitory], from: 100 ms}
  rate_e: {rate: excitatory, from: 100 ms}
  rate_i: {rate: inhibitory, from: 100 ms}
  cv: {cv: [excitatory, inhibitory], from: 100 ms}
compare:
  excitatory:
    claim: The excitatory rate is that of Brian 2 at fine steps, about 2.7 Hz.
    measure: rate_e
    statistic: each
    between: [2.2 Hz, 3.2 Hz]
    rival: &unadapted
      name: no adaptation at spikes
      network: {populations: {excitatory: {b: 0 pA}}}
  inhibitory:
    claim: The inhibitory rate is about 10.5 Hz, as there.
    measure: rate_i
    statistic: each
    between: [9.8 Hz, 11.2 Hz]
    rival: *unadapted
  irregular:
    claim: The CV of the intervals is about 0.72, as there.
    measure: cv
    statistic: each
    between: [0.68, 0.77]
    rival:
      name: inhibition that lasts twice as long
      network: {populations: {excitatory: {tau_inh: 10 ms}, inhibitory: {tau_inh: 10 ms}}}
