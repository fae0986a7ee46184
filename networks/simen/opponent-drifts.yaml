# Simen and others (2011), figure 1d: a threshold of 300, and drifts of z / 2, z / 8, z / 32, z / 64 and z / 128 a second.
format: 1
extends: opponent-poisson.yaml
description: Five drifts give five distributions of response times with one shape (figure 1d).
run: {trials: 2000}
sweep: {interval: [2 s, 8 s, 32 s, 64 s, 128 s]}
compare:
  diffusion:
  inverse_gaussian:
  law:
    claim: At each drift, response times follow the exact law of the counter.
    kind: exact
    measure: response
    statistic: [distribution, mean, cv]
    theory: {model: counter, rate: rate, gamma: gamma, z: z}
    rival:
      name: a diffusion whose noise does not grow with its drift
      theory: {model: inverse-gaussian, mean: interval, cv: cv * sqrt(interval / 32 s)}
figures:
  paths:
    title: The net count in one trial at each drift (figure 1d)
    time_course: [{trace: counter, y_lines: {threshold: z * 1 mV}}]
    series: interval
  responses: {title: Response times at each drift (figure 1d), histogram: response, series: interval}
  superposition: {title: They superimpose when rescaled, histogram: response, rescale: interval, series: interval}
quick: {trials: 200}
