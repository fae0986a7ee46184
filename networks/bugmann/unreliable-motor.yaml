# Bugmann (1998), section 5, proposes stochastic synapses on the motor neuron, and expects them to act like a window
# that varies. The number of contacts is ours. Weights grow as release falls, so the mean potential stays the same.
format: 1
extends: discrimination.yaml
description: Unreliable synapses on the motor neuron lower and widen the curve of "yes" answers.
parameters:
  contacts: 10
  # The claims need thousands of trials at a point, so they cover the peak and a flank. The rest fill in the figure.
  # With a release of 0.8 or more, the two predictions are too close to tell apart.
  judged: motor_release < 0.8 and (excess == 0 ms or excess == -200 ms)
run:
  duration: test + 1 s      # a large burst can fire the motor neuron alone, however late it comes
  trials: if(judged, 5500, 400)
sweep:
  motor_release: [0.9, 0.5]
  excess: range(-300 ms, 300 ms, 100 ms)
compare:
  equation_8:
    claim: Equation 8, with its fixed window, is off by more than 0.1.
    enabled: judged
    measure: "yes"
    theory: &fixed {model: bugmann-table, fit: fit, standard: standard, test: test}
    tolerance: 0.1
    expect: differs
    rival:
      name: a window that varies
      theory: &random {model: bugmann-motor, m: m, n: n, tau: tau, window: window, test: test,
                       tau_m: tau_motor, sites: 3 * contacts, release: motor_release}
  random_window:
    claim: Equation 8 averaged over the random sizes of the two potentials holds to within 0.03.
    enabled: judged
    measure: "yes"
    theory: *random
    tolerance: 0.03
    rival: {name: a fixed window, theory: *fixed}
figures:
  figure-6:
  answers:
    title: The probability of "yes" with unreliable synapses on the motor neuron
    curve: "yes"
    x: test
    series: motor_release
    theory: *random
    x_label: test duration
    y_label: probability of "yes"
quick: {trials: 40, sweep: {excess: [-200 ms, 0 ms]}}
