# Simen and others (2011) let the threshold vary from trial to trial, in a supplement that we do not have. Here the counter
# starts from a normally distributed level, which comes to the same. The two predictions are ours. They follow from the
# counter's cumulants, which are proportional to the distance that it has to climb.
format: 1
extends: opponent-poisson.yaml
description: A noisy threshold adds to the CV, and pulls skewness over CV from 3 towards the normal's 0.
parameters:
  z: 75
  noise: {value: 0.1, description: The SD of the threshold over its mean.}
  total_cv: sqrt(cv ^ 2 + noise ^ 2)
  plain_ratio: {value: 2 * (1 + 4 * gamma + gamma ^ 2) / (1 + gamma) ^ 2, description: Skewness over CV without noise.}
populations:
  counter: {v_init: "normal(0 mV, noise * z * 1 mV)"}
run: {trials: 45000}
sweep: {noise: [0.05, 0.1, 0.15, 0.2]}
compare:
  law:
  diffusion:
  inverse_gaussian:
  cv:
    claim: The squared CVs of the clock and of the threshold add.
    measure: response
    statistic: cv
    equals: total_cv
    tolerance: 3%
    rival: {name: CVs that add without being squared, equals: cv + noise}
  ratio:
    claim: Skewness over CV falls with the clock's share of the variance.
    measure: response
    statistic: skewness_over_cv
    equals: (plain_ratio * cv ^ 4 + 3 * cv ^ 2 * noise ^ 2) / total_cv ^ 4
    tolerance: 0.4
    rival: {name: an inverse Gaussian with the larger CV, equals: 3}
figures:
  paths:
  moments: {title: Threshold noise hides the signature of the diffusion, curve: response, statistic: [cv, skewness_over_cv]}
quick: {trials: 1000, sweep: {noise: [0.2]}}
