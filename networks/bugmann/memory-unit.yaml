# Bugmann (1998), section 4: layer 1 alone, as fitted to judgements of recency.
format: 1
extends: working-memory.yaml
description: A single memory unit with a time constant of 60 s.
parameters: {m: 1, tau: 60 s}
populations:
  threshold: {enabled: false}
run: {stop: [{silence: memory, for: 2 * loop}]}
record: {spikes: [memory]}
measures:
  retention: {last_spike: memory, origin: -loop}
compare:
  law:
    claim: The unit survives with the probability of equation 1.
    kind: exact
    measure: retention
    statistic: [distribution, mean]
    theory: {model: bugmann-timer, m: m, n: n, tau: tau, loop: loop}
    rival: {name: a unit that dies only at its second failure, theory: {model: gamma, mean: tau, cv: sqrt(1 / 2)}}
quick: {trials: 100}
