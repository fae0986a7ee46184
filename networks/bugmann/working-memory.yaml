# Bugmann (1998), section 4: layers 1 and 2 alone, as fitted to the delays over which monkeys remember.
# The paper gives m and tau. The threshold of one unit and the loop, a delay activity of 10 Hz, are ours.
format: 1
extends: timer.yaml
description: A working memory of three units, each with a time constant of 76 s.
parameters: {m: 3, n: 1, tau: 76 s, loop: 100 ms}
populations:
  offset: {enabled: false}
run: {trials: 3000, stop: [{silence: threshold, for: 2 * loop}]}
record: {spikes: [memory, threshold]}
measures:
  response:
  retention: {last_spike: threshold, origin: hop - loop}      # up to the first spike that is missing
compare:
  law:
    claim: The memory is retained with the probability of equation 2.
    kind: exact
    measure: retention
    statistic: [distribution, mean]
    theory: {model: bugmann-timer, m: m, n: n, tau: tau, loop: loop}
    rival:
      name: a single exponential decay with the same mean
      theory: {model: exponential, tau: {mean: retention}}
figures:
  activity:
  response:
  retention: {title: The probability that the memory is still held, survival: retention}
quick: {trials: 100}
