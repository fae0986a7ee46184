# Song, Miller and Abbott (2000), reduced as in Brian 2's example: a 10 ms membrane, no inhibition and faster learning.
format: 1
description: Inputs compete through additive STDP, which pushes their weights towards the two bounds.
parameters:
  w_max: 0.1 nS
  a_plus: 0.01
populations:
  inputs: {model: poisson-source, size: 1000, rate: 15 Hz}
  cell: {model: lif-cond-exp, size: 1, c_m: 100 pF, e_l: -74 mV, v_threshold: -54 mV, v_reset: -60 mV, refractory: 0 ms}
projections:
  - name: input
    from: inputs
    to: cell
    receptor: exc
    connect: all-to-all
    weight: uniform(0 nS, w_max)
    delay: 0 ms
    plasticity: {rule: stdp-additive, w_max: w_max, a_plus: a_plus, a_minus: 1.05 * a_plus}
run: {duration: 100 s}
record:
  samples: [{projection: input, synapses: "range(0, 999)", every: 1 s}]
  rates: [{population: cell, bin: 2 s}]
measures:
  weak: {weight_share: input, at_most: 0.1 * w_max}
  middle: {weight_share: input, between: [0.45 * w_max, 0.55 * w_max]}
  strong: {weight_share: input, at_least: 0.9 * w_max}
compare:
  bimodal:
    claim: The lowest and the highest tenth of the range each hold over twice as many weights as the middle one.
    measure: min(weak, strong) / middle
    statistic: each
    at_least: 2
    rival:
      name: multiplicative STDP
      network:
        plasticity: {stdp-additive: null}
        projections:
          - {name: input, plasticity: {rule: stdp-multiplicative, w_max: w_max, a_plus: a_plus}}
