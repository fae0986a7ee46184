# Each neuron keeps 10 targets, so that its mean input stays the same. A new size needs a new wiring, so each trial draws one.
format: 1
extends: lifetime-weight.yaml
description: The lifetime of randomly wired clusters against their size.
parameters: {targets: 10}
run: {trials: 1000, rewire_each_trial: true}
sweep: {weight: [545 pA, 558 pA], cells: [25, 50, 100, 200]}
compare:
  longer:
    claim: With strong synapses, the largest clusters live at least twice as long as the smallest.
    enabled: weight > 555 pA
    measure: log(lifetime / 1 ms)
    statistic: median
    across: {rising: cells, by: log(2)}
    rival: {name: a lifetime that only the mean input sets, equals: log(500)}
  no_longer:
    claim: With weak ones, size changes the lifetime by less than a factor of two.
    enabled: weight < 550 pA
    measure: lifetime
    statistic: median
    across: {constant: cells, tolerance: 100%}
    rival: {name: size that matters as it does with strong synapses, enabled: weight > 555 pA}
quick: {trials: 40, sweep: {weight: [545 pA], cells: [25, 50]}}
