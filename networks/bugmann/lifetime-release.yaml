format: 1
extends: lifetime-weight.yaml
description: A cluster's lifetime against the release probability of its synapses.
sweep: {release: [0.45, 0.47, 0.48, 0.49, 0.495, 0.5, 0.503, 0.506]}
compare:
  longer:
    claim: Synapses that are 12% more reliable give a life at least three times as long.
    measure: log(lifetime / 1 ms)
    statistic: {quantile: 0.25}      # the median can lie near the end of the trials
    across: {rising: release, by: log(3)}
    rival: {name: equation 1 with this release probability, equals: log(385 * log(0.5) / log(release))}
quick: {trials: 30, sweep: {release: [0.45, 0.502]}}
