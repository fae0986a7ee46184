# Bugmann (1998), figure 3. Each point of the sweep looks at the three layers at one time after the start.
format: 1
extends: timer.yaml
description: The probability that each of the timer's three layers is active, over time.
parameters:
  loop: 10 ms
  time: {value: 800 ms, description: When the layers are looked at.}
  look: {value: "floor(time, loop)", description: The start of the loop that holds that time.}
  # The response's density is n / tau times P(n, t), so a window of about tau / n catches it with probability P(n, t).
  reach: {value: "(round(tau / n / 2 / loop - 0.5) + 0.5) * loop", description: Half that window.}
run: {duration: time + reach + loop, trials: 1000, stop: }
record:
sweep: {time: "range(0 ms, 1300 ms, 50 ms)"}
measures:
  response:
  active_units: {neurons_fired: memory, from: look, to: look + loop}
  layer_1: active_units / m
  layer_2: {fired: threshold, from: look, to: look + loop}
  layer_3: {fired: offset, from: "max(0 ms, look + latency - reach)", to: look + latency + reach}
compare:
  law:
  curve_a:
    claim: A memory unit is active with the probability of equation 1.
    kind: exact
    measure: layer_1
    theory: &a {model: bugmann-timer, m: m, n: n, tau: tau, loop: loop, curve: unit_active, at: time}
    rival: {name: units that live 5% longer, theory: {<<: *a, tau: 1.05 * tau}}
  curve_b:
    claim: The threshold unit is active with the probability of equation 2.
    kind: exact
    measure: layer_2
    theory: &b {<<: *a, curve: threshold_active}
    rival: {name: a threshold unit that needs more than n inputs, theory: {<<: *b, n: min(n + 1, m)}}
  curve_c:
    claim: The offset detector fires with the probability that the threshold unit stops.
    kind: exact
    measure: layer_3
    theory: &c {model: bugmann-discrimination, m: m, n: n, tau: tau, loop: loop, window: reach, test: look}
    rival: {name: a detector that takes 100 ms to notice, theory: {<<: *c, latency: 100 ms}}
figures:
  response:
  activity:
  figure-3:
    title: Firing probabilities in the three layers (figure 3)
    curve:
      - {measure: layer_1, label: "a: memory unit"}
      - {measure: layer_2, label: "b: threshold unit"}
      - {measure: layer_3, label: "c: offset detector"}
    y_label: probability
quick: {trials: 100, sweep: {time: [400 ms, 800 ms]}}
