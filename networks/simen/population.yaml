# Simen and others (2011), figure 1b and equation 7. A weak input is on for a while and then off. The level is measured just
# before the input ends and again long after.
format: 1
extends: parts/driven-population.yaml
description: One balanced population leaks, integrates or latches as its self-excitation passes 1 / (1 - gamma).
parameters:
  drive: {value: 0.1, description: The net input while it is on.}
  input_end: 4 * tau
  trial_end: 12 * tau
  window: tau / 5
populations:
  excitation: {rate: drive * unit_rate, stop: input_end}
  inhibition: {rate: gamma * drive * unit_rate, stop: input_end}
run: {duration: trial_end, trials: 200}
sweep: {tuning: [0.75, 1, 1.25]}
quick: {trials: 5, parameters: {paths: 50}}
measures:
  driven: {rate: e, from: input_end - window, to: input_end}
  left: {rate: e, from: trial_end - window}
compare:
  driven:
    claim: At the end of the input the level is that of equation 7.
    measure: driven / top_rate
    tolerance: 0.03
    theory: &equation
      model: rate-equations
      activation: activation
      tau: tau
      feedback: feedback
      gamma: gamma
      beta: beta
      spike_rate: spike_rate
      pulse: pulse
      drive: [drive, drive, 0]
      times: [0 s, input_end, input_end]
      duration: trial_end
      paths: paths
      curve: level
      at: input_end - window / 2
    rival: {name: self-excitation that is 10% stronger, theory: {<<: *equation, feedback: 1.1 * feedback}}
  left:
    claim: Long after it, the level has leaked away, held or latched as equation 7 says.
    measure: left / top_rate
    tolerance: 0.03
    theory: &later {<<: *equation, at: trial_end - window / 2}
    rival: {name: self-excitation that is 10% stronger, theory: {<<: *later, feedback: 1.1 * feedback}}
figures:
  levels:
    title: Leaking, integrating and latching (figure 1b)
    time_course: [{rate: e, label: excitatory neurons, theory: {<<: *equation, top_rate: top_rate, curve: rate, at: t}}]
    series: tuning
    x_lines: {input ends: input_end}
