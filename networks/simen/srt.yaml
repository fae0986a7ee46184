# The circuit is in parts/timer.yaml, and the comparison with its rate equations in parts/fixed-interval.yaml.
format: 1
extends: parts/fixed-interval.yaml
description: The stochastic ramp and trigger timer, built of spiking populations. It times intervals of up to 16 s.
run:
  trials: 800
  stop: [{spike: trigger.output.cell, wait: 500 ms}]
sweep: {interval: [2 s, 4 s, 8 s, 16 s]}
quick: {trials: 10, parameters: {paths: 100}, sweep: {interval: [2 s, 4 s]}}
compare:
  mean:
    claim: The mean response is within 5% of the target.
    measure: response
    equals: interval
    tolerance: 5%
  cv:
    claim: The CV lies between 0.08 and 0.2, and varies by under 20% across intervals.
    measure: response
    statistic: cv
    between: [0.08, 0.2]
    across: {constant: interval, tolerance: 20%}
  superposition:
    claim: Distributions divided by their means superimpose.
    measure: response
    across: {superimposed: interval, tolerance: 0.15}
  diffusion:
    claim: Responses follow the inverse Gaussian of equation 17.
    measure: response
    theory: {model: inverse-gaussian, mean: interval, cv: cv}
    tolerance: 0.15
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
    theory: diffusion
