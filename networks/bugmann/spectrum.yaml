# Bugmann (1998), figure 4, which has n = 5 and tau = 50. We take that as ms, and the values of m are ours.
format: 1
extends: timer.yaml
description: More memory units move the distribution of response times later, and hardly widen it.
parameters: {n: 5, tau: 50 ms, loop: tau / 25}
run: {trials: 4000}
record:
sweep: {m: [6, 10, 20, 50, 150, 500]}
compare:
  law:
    claim: Response times follow equation 2, on the lattice of the feedback loop.
    kind: exact
    measure: response
    statistic: [distribution, mean, sd]
    theory: &law {model: bugmann-timer, m: m, n: n, tau: tau, loop: loop, latency: latency}
    rival: {name: a threshold unit that needs more than n inputs, theory: {<<: *law, n: min(n + 1, m)}}
figures:
  activity:
  response: {title: Response times for n = 5 and growing m (figure 4), histogram: response, series: m}
quick: {trials: 200, sweep: {m: [6, 20]}}
