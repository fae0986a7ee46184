format: 1
extends: fixed-interval.yaml
description: What the studies share in which the circuit no longer reduces to the diffusion.
compare:
  diffusion:
    claim: The mean or the CV departs from that of the diffusion by over 10%.
    expect: differs
    measure: response
    statistic: [mean, cv]
    theory: {model: inverse-gaussian, mean: interval, cv: cv}
    tolerance: 10%
figures:
  breakdown:
    title: Scale invariance breaks down
    curve: response
    statistic: [mean, cv]
    x: interval
    theory: [rate_mean, diffusion]
