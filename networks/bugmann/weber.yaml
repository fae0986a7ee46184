# Bugmann (1998), figure 5. An interval can be learned by changing tau, n or m, with the other two held at the timer's
# values. As in the paper, the width is the full width at half height.
format: 1
extends: timer.yaml
description: The Weber curve is linear when tau sets the interval, S-shaped when n does, and saturates when m does.
parameters:
  learned: {value: time_constant, choices: [time_constant, threshold, units], description: "Whether tau, n or m sets the interval."}
  step: {value: 3, description: "Which of its seven values, from the shortest interval (0) to the longest (6)."}
  tau: "if(learned == 'time_constant', [60, 150, 300, 500, 750, 1050, 1400][step], 500) * 1 ms"
  n: "if(learned == 'threshold', [62, 45, 28, 15, 7, 3, 1][step], 15)"
  m: "if(learned == 'units', [17, 22, 35, 70, 130, 250, 500][step], 70)"
  loop: tau / 50
run: {trials: 2500}
record:
sweep: {learned: [time_constant, threshold, units], step: "range(0, 6, 1)"}
compare:
  law:
    claim: Response times follow equation 2, on the lattice of the feedback loop.
    kind: exact
    measure: response
    statistic: [distribution, mean, sd]
    theory: &law {model: bugmann-timer, m: m, n: n, tau: tau, loop: loop, latency: latency}
    rival: {name: a threshold unit that needs more than n inputs, theory: {<<: *law, n: min(n + 1, m)}}
  linear:
    claim: When tau is learned, the Weber fraction is constant.
    enabled: learned == 'time_constant'
    measure: response
    statistic: cv
    across: {constant: step, tolerance: 15%}
    rival: {name: a Poisson clock of fixed rate, equals: 0.147 * sqrt(500 ms / tau)}
  # Each least change is half of what equation 2 gives.
  saturating:
    claim: When m is learned, the Weber fraction falls.
    enabled: learned == 'units'
    measure: response
    statistic: cv
    across: {falling: step, by: 0.22}
    rival: &weber {name: "Weber's law, with a constant fraction", equals: 0.147}
  s_falls:
    claim: When n is learned, the Weber fraction first falls.
    enabled: learned == 'threshold' and step <= 3
    measure: response
    statistic: cv
    across: {falling: step, by: 0.08}
    rival: *weber
  s_rises:
    claim: It then rises again, which makes the Weber curve S-shaped.
    enabled: learned == 'threshold' and step >= 3
    measure: response
    statistic: cv
    across: {rising: step, by: 0.06}
    rival: *weber
figures:
  activity:
  response:
  figure-5:
    title: The three Weber curves (figure 5)
    curve: response
    x: {statistic: mean}
    statistic: [width, sd]
    series: learned
    theory: law
quick: {trials: 200, sweep: {step: [1, 3, 5]}}
