# Each study keeps the claim on the mean, on the CV or on both: whichever its change sets apart from the diffusion.
format: 1
extends: fixed-interval.yaml
description: What the studies share in which the circuit no longer reduces to the diffusion.
parameters: {judged: interval != 6 s and interval != 16 s}
sweep: {interval: [2 s, 6 s, 10 s, 16 s]}
figures:
  breakdown:
    title: Scale invariance breaks down
    caption: Lines are the diffusion.
    curve: response
    statistic: [mean, cv]
    x: interval
    theory: {model: inverse-gaussian, mean: interval, cv: cv}
