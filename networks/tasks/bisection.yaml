# Temporal bisection. A tone starts the timer, which is set between the two anchors. When the tone ends, `says_short`
# fires unless the timer has silenced it, and `says_long` fires unless that cell has. The decision circuit is ours, and
# so is the timer's setting: the bisection point lies at the geometric mean because we put it there.
format: 1
extends: parts/one-timer.yaml
description: Temporal bisection with any of the timers. The answer is "long" if the timer ends before the tone.
parameters:
  short: {value: 2 s, description: The short anchor.}
  long: {value: 4 s, description: The long anchor.}
  criterion: {value: sqrt(short * long), description: What the timer is set to.}
  step: {value: 3, description: "The test tone, from the short anchor (0) to the long one (6) in equal ratios."}
  test: {value: short * (long / short)^(step / 6), description: The duration of the test tone.}
  setting: criterion
  hop: 1 ms
populations:
  tone_offset: {model: spike-source, times: "if(storing, [], [test])"}
  # Without a leak, these cells remember an inhibition for the rest of the trial.
  says_short: &answer {model: lif, size: 1, synapse: delta, tau_m: inf, v_rest: 0 mV, v_threshold: 1 mV}
  says_long: *answer
projections:
  - &link {name: ask_short, from: tone_offset, to: says_short, connect: all-to-all, weight: 2 mV, delay: 2 * hop}
  - {<<: *link, name: ask_long, to: says_long, delay: 4 * hop}
  - {<<: *link, name: veto_short, from: clock.done, weight: -2 mV, delay: hop}
  - {<<: *link, name: veto_long, from: says_short, to: says_long, weight: -2 mV, delay: hop}
run:
  duration: if(storing, setting + clock.miall.window, test + 5 * hop)
  trials: if(timer == 'Bugmann', 2000, 100)
sweep: {step: "range(0, 6, 1)"}
measures:
  answered_long: {fired: says_long}
  answered_short: {fired: says_short}
compare:
  rises:
    claim: The longer the tone, the more often the answer is "long".
    enabled: step >= 2 and step <= 4
    measure: answered_long
    where: not storing
    across: {rising: step, by: "min(0.1, (long / short - 1) / 10)"}
    rival: {name: guessing, equals: 0.5}
  law:
    claim: With Bugmann's timer, the probability of "short" is that of equation 2.
    enabled: timer == 'Bugmann'
    measure: answered_short
    theory:
      model: bugmann-timer
      m: m
      n: n
      tau: clock.bugmann.tau
      loop: clock.bugmann.loop
      latency: clock.bugmann.latency
      curve: threshold_active
      at: test
    tolerance: 0.05
    rival:
      name: memory units that live 5% longer
      theory: {model: bugmann-timer, m: m, n: n, tau: 1.05 * clock.bugmann.tau, loop: clock.bugmann.loop,
               latency: clock.bugmann.latency, curve: threshold_active, at: test}
figures:
  bisection:
    title: The psychometric curve
    curve: answered_long
    where: not storing
    x: test
    theory: none
    x_label: test duration
    y_label: probability of "long"
quick: {trials: 100}
