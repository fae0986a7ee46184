# The paper sets a ratio of 2, for a plain Poisson counter, against 3 for the diffusion. The counter with inhibition
# runs from one to the other. z is set for a CV of about 0.3, where the skewness is easy to measure.
format: 1
extends: opponent-poisson.yaml
description: Skewness over CV rises from 2 to 3 as inhibition grows.
parameters:
  z: round(11 * (1 + gamma) / (1 - gamma))
run: {trials: 60000}
sweep: {gamma: [0, 0.05, 0.1, 0.2, 0.4, 0.7]}
quick: {trials: 1000, sweep: {gamma: [0, 0.4]}}
compare:
  diffusion:
  inverse_gaussian:
  ratio:
    claim: Skewness over CV rises with gamma, by at least half of the way from 2 to 3.
    measure: response
    statistic: skewness_over_cv
    across: {rising: gamma, by: 0.5}
    rival: {name: the inverse Gaussian at every gamma, equals: 3}
figures:
  paths:
  ratio:
    title: From the gamma distribution to the inverse Gaussian
    curve: response
    x: gamma
    statistic: skewness_over_cv
    theory: law
    y_lines: {gamma distribution: 2, inverse Gaussian: 3}
