# Bugmann (1998), figure 7. The tone's onset starts the timer. The timer and the tone's offset each send a burst to a
# motor neuron, which fires ("yes") only if the two come within the window b' of each other.
# The timer's parameters and b' are the paper's fits to Wearden's data. The motor neuron is ours.
format: 1
extends: asynchronous.yaml
description: A motor neuron says "yes" when the timer fires close to the end of a test tone.
parameters:
  standard: {value: 600 ms, description: "The learned duration: 500, 600 or 700 ms."}
  excess: {value: 0 ms, description: How much longer than the standard the test tone is.}
  test: {value: standard + excess, description: The duration of the test tone.}
  fit:
    value: fixed
    choices: [fixed, proportional, n_learned, m_learned]
    description: The paper's fit. fixed is table 2, proportional is table 1, and the others are table 3.
  row: round((standard - 500 ms) / 100 ms)
  table: "if(fit == 'proportional', 1, if(fit == 'fixed', 2, 3))"
  m: "if(table == 1, [62, 70, 63], if(table == 2, [54, 83, 65], if(fit == 'm_learned', [43, 51, 66], [83, 83, 83])))[row]"
  n: "if(table == 1, [30, 16, 29], if(table == 2, [6, 24, 30], if(fit == 'n_learned', [29, 24, 19], [15, 15, 15])))[row]"
  tau: "if(table == 1, [685, 399, 907.3][row], if(table == 2, [238, 500, 959.8][row], 500)) * 1 ms"
  window: "if(table == 1, [0.1945, 0.187, 0.189][row] * test, if(table == 2, [101, 115, 148.7][row], 115) * 1 ms)"
  loop: 10 ms
  sensory_lag: {value: latency, description: Makes the tone's offset as late as the timer is.}
  tau_motor: {value: 100 ms, description: The motor neuron's membrane time constant.}
  contacts: {value: 1, description: Synapses from each of its two inputs.}
  motor_release: {value: 1, description: The probability that one of them passes a spike.}
  # Two whole bursts of three spikes just reach threshold when they are one window apart.
  burst_sum: 1 + exp(-burst_interval / tau_motor) + exp(-2 * burst_interval / tau_motor)
  motor_weight: 15 mV / (1 + exp(-window / tau_motor)) / (burst_sum * contacts * motor_release)
  # A share near one half needs the most trials. This is about the share of "yes", taking the timer's law as normal.
  units: range(n, m, 1)
  overshoot: test - tau * sum(1 / units)
  spread: tau * sqrt(2 * sum(1 / (units * units)))
  rough_yes: (erf((overshoot + window) / spread) - erf((overshoot - window) / spread)) / 2
  variance: rough_yes * (1 - rough_yes)
populations:
  tone_offset: {model: spike-source, times: "test + sensory_lag + [0, 1, 2] * burst_interval"}
  motor: {model: lif, size: 1, synapse: delta, tau_m: tau_motor, v_rest: -70 mV, v_threshold: -55 mV, refractory: 2 ms}
projections:
  - &input {name: offset_to_motor, from: offset, to: motor, connect: {indegree: contacts},
     weight: motor_weight, delay: hop, release: motor_release, seeded_by: ends}
  - {<<: *input, name: tone_to_motor, from: tone_offset}
run:
  duration: test + sensory_lag + window + 3 * loop
  trials: round(400 + 29000 * variance, 100)
  stop: [{spike: motor}]
record:
  spikes: [threshold, offset, tone_offset, motor]
  samples: [{population: motor}]
  trials: 1
sweep:
  standard: [500 ms, 600 ms, 700 ms]
  excess: range(-300 ms, 300 ms, 100 ms)
measures:
  response:
  "yes": {fired: motor}
compare:
  mean:
  cv:
  equation_8:
    claim: The probability of "yes" follows equation 8, with the paper's parameters, to within 0.03.
    measure: "yes"
    theory: {model: bugmann-table, fit: fit, standard: standard, test: test}
    tolerance: 0.03
    rival:
      name: a threshold unit that needs more than n inputs
      theory: {model: bugmann-discrimination, m: m, n: n + 1, tau: tau, window: window, test: test}
figures:
  response:
  activity:
  figure-6:
    title: The probability of "yes" against the test tone (the model's curves of figure 6)
    curve: "yes"
    x: test
    series: standard
    theory: {model: bugmann-table, fit: fit, standard: standard, test: test}
    x_label: test duration
    y_label: probability of "yes"
quick: {trials: 40, sweep: {standard: [600 ms]}}
