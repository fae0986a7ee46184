# The circuit is in parts/timer.yaml. These trials are too few to tell its law from a normal one: srt-skewness.yaml does.
format: 1
extends: parts/fixed-interval.yaml
description: The stochastic ramp and trigger timer, built of spiking populations. It times intervals of up to 16 s.
run:
  trials: 1000
  stop: [{spike: trigger.output.cell, wait: 500 ms}]
sweep: {interval: [2 s, 4 s, 8 s, 16 s]}
quick: {trials: 10, parameters: {paths: 100}, sweep: {interval: [2 s, 4 s]}}
compare:
  rate_mean:
  rate_cv:
  mean:
    claim: The mean response is within 5% of the target.
    measure: response
    equals: interval
    tolerance: 5%
    allow_empty: 1%      # the start switch goes out by chance in a rare trial
    rival:
      name: a ramp whose feedback is 5% too weak
      equals: -ramp_tau / 0.05 * log(1 - 0.05 * interval / ramp_tau)
  cv:
    claim: The CV is within 15% of equation 23, and varies by under 20% across intervals.
    measure: response
    statistic: cv
    between: [0.85 * cv, 1.15 * cv]
    across: {constant: interval, tolerance: 20%}
    allow_empty: 1%
    rival:
      name: a ramp ten times as fast, whose own noise grows with the interval
      equals: sqrt(cv^2 + 3 * interval / (threshold * ramp.spike_rate * (ramp_tau / 10)^2))
  superposition:
    claim: Distributions divided by their means superimpose.
    measure: response
    across: {superimposed: interval, tolerance: 0.13}
    rival:
      name: a diffusion whose noise does not grow with its drift
      measure: interval + (response - interval) * sqrt(interval / 2 s)
  # A gap between distribution functions hardly tells laws of one mean and SD apart, so this claim is about the tails.
  tails:
    claim: About 93% of responses are within 1.85 SDs of the target.
    measure: response / interval
    statistic: {share_between: [1 - 1.85 * cv, 1 + 1.85 * cv]}
    between: [0.87, 0.98]
    rival:
      name: a uniform law of the same mean and SD
      cdf: clip(0.5 + (t - 1) / (sqrt(12) * cv), 0, 1)
figures:
  time_courses:
    title: The stages in one trial (figure 2)
    caption: Rates of the excitatory neurons. Vertical lines mark the targets.
    time_course:
      - {rate: start.e, label: start switch}
      - {rate: clock.e, label: clock}
      - {rate: ramp.e, label: ramp, y_lines: {threshold: threshold * ramp.top_rate}}
      - {rate: trigger.e, label: trigger}
    series: interval
    x_lines: interval
  superposition:
    title: Rescaled response times superimpose
    histogram: response
    rescale: mean
    series: interval
    theory: {model: inverse-gaussian, mean: interval, cv: cv}
