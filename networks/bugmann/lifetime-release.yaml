format: 1
extends: lifetime-weight.yaml
description: A cluster's lifetime against the release probability of its synapses.
sweep: {release: [0.45, 0.47, 0.48, 0.49, 0.495, 0.5, 0.503, 0.506]}
compare:
  longer: {claim: More reliable synapses give a longer life., measure: lifetime, statistic: median, across: {rising: release}}
quick: {trials: 10, sweep: {release: [0.45, 0.49]}}
