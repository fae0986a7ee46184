# Each study keeps the claim on the mean, on the CV or on both: whichever its change sets apart from the diffusion.
format: 1
extends: fixed-interval.yaml
description: What the studies share in which the circuit no longer reduces to the diffusion.
figures:
  breakdown:
    title: Scale invariance breaks down
    caption: Lines are the diffusion.
    curve: response
    statistic: [mean, cv]
    x: interval
    theory: {model: inverse-gaussian, mean: interval, cv: cv}
