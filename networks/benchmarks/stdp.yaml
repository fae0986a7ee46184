format: 1
description: One conductance neuron whose 1,000 Poisson inputs compete through additive STDP for 100 s.
parameters:
  a_minus: 0.0105
  w_max: 0.1 nS
models:
  cell:
    state: {v: -60 mV, g: 0 nS}
    equations:
      - dv/dt = (10 nS * (-74 mV - v) + g * (0 mV - v)) / 100 pF
      - dg/dt = -g / 5 ms
    threshold: v >= -54 mV
    reset: [v = -60 mV]
    receptors:
      exc: [g += weight]
populations:
  inputs: {model: poisson-source, size: 1000, rate: 15 Hz}
  cell: {model: cell, size: 1}
projections:
  - {name: input, from: inputs, to: cell, connect: all-to-all, weight: uniform(0 nS, w_max), delay: 0 ms,
     plasticity: {rule: stdp-additive, w_max: w_max, a_plus: 0.01, a_minus: a_minus}}
run: {duration: 100 s}
record: {spikes: [cell]}
measures:
  rate: {rate: cell, from: 100 ms}
  late_rate: {rate: cell, from: 90 s}
  weight: {weight_mean: input}
  spread: {weight_sd: input}
  weak: {weight_share: input, at_most: 0.1 * w_max}
  strong: {weight_share: input, at_least: 0.9 * w_max}
compare:
  rate:
    claim: The rate is that of an independent event-driven program, 22 Hz.
    measure: rate
    statistic: each
    between: [17 Hz, 28 Hz]
    rival: &depressed
      name: depression that is 5% stronger
      network: {parameters: {a_minus: 0.011}}
  late_rate: {claim: So is that of the last 10 s.,
              measure: late_rate, statistic: each, between: [12 Hz, 25 Hz], rival: *depressed}
  weight: {claim: So is the mean weight.,
           measure: weight / w_max, statistic: each, between: [0.461, 0.476], rival: *depressed}
  spread: {claim: So is the SD of the weights.,
           measure: spread / w_max, statistic: each, between: [0.347, 0.366], rival: *depressed}
  weak: {claim: So is the share of weak synapses.,
         measure: weak, statistic: each, between: [0.21, 0.28],
         rival: {name: depression that is 5% weaker, network: {parameters: {a_minus: 0.01}}}}
  strong: {claim: So is the share of strong ones.,
           measure: strong, statistic: each, between: [0.15, 0.22], rival: *depressed}
