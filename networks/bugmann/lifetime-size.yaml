# Each neuron keeps 10 targets, so that its mean input stays the same. A new size needs a new wiring, so each trial draws one.
format: 1
extends: lifetime-weight.yaml
description: The lifetime of randomly wired clusters against their size.
parameters: {targets: 10}
run: {rewire_each_trial: true}
sweep: {cells: [25, 50, 100, 200, 400, 800]}
compare:
  longer: {claim: Larger clusters live longer., measure: lifetime, statistic: median, across: {rising: cells}}
figures:
  lifetime: {title: Median lifetime, curve: lifetime, statistic: median}
quick: {trials: 10, sweep: {cells: [25, 50]}}
