# Brette and others (2007), benchmark 1, after Vogels and Abbott (2005). The delay and the kick that starts it are ours.
format: 1
description: 4,000 neurons with conductances, which keep each other firing after a brief kick.
parameters:
  excitation: 6 nS
  inhibition: 67 nS
populations:
  excitatory: &neuron
    model: lif-cond-exp
    size: 3200
    init: {v: uniform(-60 mV, -50 mV)}
  inhibitory: {<<: *neuron, size: 800}
  kick_e: &kick {model: poisson-source, size: 3200, rate: 100 Hz, stop: 50 ms}
  kick_i: {<<: *kick, size: 800}
projections:
  - &exc {name: e_to_e, from: excitatory, to: excitatory, receptor: exc,
          connect: {probability: 0.02}, weight: excitation, delay: 0.8 ms}
  - {<<: *exc, name: e_to_i, to: inhibitory}
  - &inh {<<: *exc, name: i_to_e, from: inhibitory, receptor: inh, weight: inhibition}
  - {<<: *inh, name: i_to_i, to: inhibitory}
  - {<<: *exc, name: kick_e, from: kick_e, connect: one-to-one}
  - {<<: *exc, name: kick_i, from: kick_i, to: inhibitory, connect: one-to-one}
run: {duration: 2 s}
record: {spikes: [excitatory, inhibitory]}
measures:
  rate: {rate: [excitatory, inhibitory], from: 100 ms}
  cv: {cv: [excitatory, inhibitory], from: 100 ms}
compare:
  rate:
    claim: The rate is that of Brian 2 at fine steps, about 19 Hz.
    measure: rate
    statistic: each
    between: [17 Hz, 21.5 Hz]
    rival: {name: inhibition that is a quarter weaker, network: {parameters: {inhibition: 50 nS}}}
  irregular:
    claim: The intervals are as irregular as there, with a CV near 1.67.
    measure: cv
    statistic: each
    between: [1.55, 1.8]
    rival: {name: excitation that is a third weaker, network: {parameters: {excitation: 4 nS}}}
