# Bugmann (1998), table 1 and equation 6: "yes" if the timer is within a share b of the test tone. The paper fits that
# only for comparison, since a coincidence detector has a fixed window. This circuit for it is ours.
# Two trains of pulses last as long as the tone and as the timer. Two neurons with no leak weigh one against the other,
# and either of them vetoes the motor neuron. No weight or delay depends on the tone.
format: 1
extends: discrimination.yaml
description: Discrimination with the parameters of table 1, by a circuit whose window grows with the test tone.
parameters:
  fit: proportional
  b: {value: "[0.1945, 0.187, 0.189][row]", description: The window over the test tone.}
  tick: {value: 4 ms, description: The time between two pulses.}
  tau_motor: 1 h
  motor_weight: 15 mV / 3.5      # a burst has three spikes, so it takes both
populations:
  tone: {model: spike-source, times: "sensory_lag + range(tick / 2, test, tick)"}
  # A steady current makes it fire once a tick, from the end of the timer's latency until layer 3 stops it.
  elapsed:
    model: lif
    size: 1
    synapse: delta
    tau_m: inf
    c_m: 250 pF
    current: charge / tick
    v_rest: -70 mV
    v_threshold: -55 mV
    v_init: -55 mV - 15 mV * (latency + hop + tick / 2) / tick
  too_short: &balance
    {model: lif, size: 1, synapse: delta, tau_m: inf, v_rest: -70 mV, v_threshold: -69.999 mV, refractory: 1 h}
  too_long: *balance
projections:
  - &link {name: stop_elapsed, from: offset, to: elapsed, connect: all-to-all, weight: -100 V, delay: hop}
  # Inhibition arrives first, so that a neuron fires only if its excitation ends up the larger.
  - {<<: *link, name: tone_to_short, from: tone, to: too_short, weight: -(1 + b) * 0.1 mV}
  - {<<: *link, name: elapsed_to_short, from: elapsed, to: too_short, weight: 0.1 mV, delay: 2 * tick}
  - {<<: *link, name: elapsed_to_long, from: elapsed, to: too_long, weight: -0.1 mV}
  - {<<: *link, name: tone_to_long, from: tone, to: too_long, weight: (1 - b) * 0.1 mV, delay: 2 * tick}
  - {<<: *link, name: short_to_motor, from: too_short, to: motor, weight: -30 mV}
  - {<<: *link, name: long_to_motor, from: too_long, to: motor, weight: -30 mV}
  - {name: offset_to_motor, delay: 3 * tick}
  - {name: tone_to_motor, delay: 3 * tick}
run:
  duration: 2 * test + sensory_lag
  trials: if(excess == 0 ms, 300, round(300 + 10000 * variance, 100))
  stop: [{spike: [motor, too_short, too_long]}]
sweep:
  standard: [500 ms, 600 ms, 700 ms]
  excess: [-200 ms, 0 ms, 200 ms]
compare:
  equation_8:
    claim: The probability of "yes" follows equation 8 with the window of equation 6, to within 0.05.
    enabled: excess != 0 ms      # there the rival agrees, and a few trials only fill in the figure
    measure: "yes"
    theory: {model: bugmann-table, fit: fit, standard: standard, test: test}
    tolerance: 0.05
    rival:
      name: a window that does not grow with the tone
      theory: {model: bugmann-discrimination, m: m, n: n, tau: tau, window: b * standard, test: test}
figures:
  figure-6:
  table-1:
    title: The probability of "yes" with a window that grows with the tone (table 1)
    curve: "yes"
    x: test
    series: standard
    x_label: test duration
    y_label: probability of "yes"
quick: {trials: 40, sweep: {standard: [600 ms]}}
