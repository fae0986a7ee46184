# Bugmann (1998), section 5, predicts that a stray tone during the test tone restarts the timer, so that the standard
# seems longer. Its onset reaches the memory units just as the test tone's does, and revives those that have died.
# It may come at any time: a living unit either ignores it or takes it in place of its next feedback.
format: 1
extends: discrimination.yaml
description: A stray tone restarts the timer, and the standard seems longer by the time that had passed.
parameters:
  stray: {value: 150 ms, description: When the stray tone starts. At 0 ms there is none.}
  restart: {value: stray, description: When it reaches the memory units.}
  overshoot: test - restart - tau * sum(1 / units)
  # The claim needs thousands of trials at a point, so it covers the two sides of the peak. The rest fill in the figure.
  judged: stray > 0 ms and (excess == 0 ms or excess == 200 ms)
populations:
  stray_tone: {model: spike-source, times: [restart]}
projections:
  - {name: stray_to_memory, from: stray_tone, to: memory, connect: all-to-all, weight: kick, delay: 0 ms}
run: {trials: "if(judged, round(400 + 29000 * variance, 100), 200)"}
sweep:
  stray: [0 ms, 53 ms, 100 ms, 200 ms]
  excess: range(-300 ms, 500 ms, 100 ms)
compare:
  equation_8:
  restart:
    claim: The curve of "yes" answers is that of a timer started by the stray tone, to within 0.03.
    enabled: judged
    measure: "yes"
    theory: &restarted
      {model: bugmann-discrimination, m: m, n: n, tau: tau, latency: restart, window: window, test: test}
    tolerance: 0.03
    rival:
      name: a tone that revives only half of the dead units
      theory: {<<: *restarted, m: round(m * (1 + exp(-restart / tau)) / 2)}
figures:
  figure-6:
  answers:
    title: A stray tone shifts the curve of "yes" answers by its own delay
    curve: "yes"
    x: test
    series: stray
    theory: *restarted
    x_label: test duration
    y_label: probability of "yes"
quick: {trials: 40, sweep: {stray: [207 ms], excess: [0 ms, 200 ms]}}
