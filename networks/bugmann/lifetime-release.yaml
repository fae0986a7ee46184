format: 1
extends: lifetime-weight.yaml
description: A cluster's lifetime against the release probability of its synapses.
sweep: {release: [0.45, 0.47, 0.48, 0.49, 0.495, 0.5, 0.503, 0.506]}
compare:
  longer:
    claim: Synapses that are 12% more reliable give a life at least three times as long.
    measure: log(min(lifetime, 1 s) / 1 ms)      # capped, since some wirings outlive the trials
    statistic: median
    across: {rising: release, by: log(3)}
    rival: {name: equation 1 with this release probability, equals: log(385 * log(0.5) / log(release))}
quick: {trials: 30, sweep: {release: [0.45, 0.502]}}
