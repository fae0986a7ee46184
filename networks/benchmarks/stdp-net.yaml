format: 1
extends: parts/brunel.yaml
description: The network of brunel-delta, with multiplicative STDP at its 10 million synapses between excitatory neurons.
parameters:
  a_minus: 0.0202
projections:
  - name: e_to_e
    plasticity: {rule: stdp-multiplicative, w_max: 0.3 mV, a_plus: 0.01, a_minus: a_minus}
measures:
  rate: {rate: [excitatory, inhibitory], from: 100 ms}
  weight: {weight_mean: e_to_e}
  spread: {weight_sd: e_to_e}
compare:
  rate:
    claim: The rate is that of an independent event-driven program, 31 Hz.
    measure: rate
    statistic: each
    between: [29.5 Hz, 32.2 Hz]
    rival: &depressed
      name: depression that is a fifth stronger
      network: {parameters: {a_minus: 0.024}}
  weight: {claim: So is the mean weight.,
           measure: weight, statistic: each, between: [0.0985 mV, 0.0992 mV], rival: *depressed}
  spread: {claim: So is the SD of the weights.,
           measure: spread, statistic: each, between: [0.0056 mV, 0.0061 mV], rival: *depressed}
