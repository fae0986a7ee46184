# Each time cell ends a cascade of four leaky stages that share a time constant, so after a cue its rate follows a gamma
# density of shape 4. That is the scale-invariant field of Shankar and Howard (2012); the spiking circuit is our own.
# A field is centred on 4 tau, and its width grows in proportion. The time constants are dealt out of order.
format: 1
description: Time cells fire one after another after a cue, in fields that widen in proportion to their delay.
parameters:
  n: 40
  taus: 100 ms * 10^(mod(17 * range(0, n - 1, 1), n) / n)
  spikes: {value: 30, description: How many spikes each neuron fires on average.}
  top: {value: 600 Hz, description: A rate that no neuron reaches.}
populations:
  cue: {model: spike-source, times: [0 ms]}
  first: &stage {model: stochastic, size: n, activation: linear, tau_m: taus, max_rate: top}
  second: *stage
  third: *stage
  cells: *stage
projections:
  - {name: cue, from: cue, to: first, connect: all-to-all, weight: "spikes / (top * taus[j])", delay: 0 ms}
  - &link {name: to_second, from: first, to: second, connect: one-to-one, weight: "1 / (top * taus[j])", delay: 0 ms}
  - {<<: *link, name: to_third, from: second, to: third}
  - {<<: *link, name: to_cells, from: third, to: cells}
run: {duration: 20 s, trials: 200}
record: {spikes: cells}
measures:
  centre: {volley_centre: cells, each_neuron: true}
  early: {count: cells, each_neuron: true, to: "4 * taus[neuron]"}
compare:
  centre: {claim: Each field is centred on four time constants., measure: centre, by: neuron,
           equals: "4 * taus[neuron]", tolerance: 10%, allow_empty: 1%,
           rival: {name: a cascade of three stages, equals: "3 * taus[neuron]"}}
  shape: {claim: "In every field, the gamma law's share of the spikes comes before the centre.", measure: early,
          kind: exact, equals: spikes * (1 - 71 / 3 * exp(-4)),
          rival: {name: a symmetric field, equals: spikes / 2}}
figures:
  fields: {title: Time cells sorted by their peaks, across_trials: [heat_map: cells], x_range: [0 s, 6 s], bin: 50 ms}
  centres: {title: The centres, curve: centre, x: "4 * taus[neuron]", x_label: predicted centre, diagonal: true}
  cell: {title: One time cell, x_range: [0 s, 3 s], across_trials: [raster: "cells[1]",
         {psth: "cells[1]", equals: "spikes / 6 * (t / taus[1])^3 * exp(-t / taus[1]) / taus[1]"}]}
quick: {trials: 20}
