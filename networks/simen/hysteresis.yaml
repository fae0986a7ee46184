# A slice of the catastrophe manifold of Simen and others (2011), figure 1c. The input rises slowly from 0 to 1 and falls
# again, and the level is measured each time it passes one half. Beta puts the middle of every curve there.
format: 1
extends: parts/driven-population.yaml
description: With self-excitation above 1 / (1 - gamma), a population's level depends on where its input has been.
parameters:
  activation: logistic
  beta: (1 + tuning) / 2
  tau: 200 ms
  pulse: 0.002
  rise: {value: 40 * tau, description: How long the input takes to rise.}
populations:
  excitation: {rate: unit_rate * (1 - abs(t / rise - 1))}
  inhibition: {rate: gamma * unit_rate * (1 - abs(t / rise - 1))}
run: {duration: 2 * rise, trials: 200}
sweep: {tuning: [0.25, 2]}
quick: {trials: 5, parameters: {paths: 50}}
measures:
  rising: {rate: e, from: rise / 2 - tau / 2, to: rise / 2 + tau / 2}
  falling: {rate: e, from: 1.5 * rise - tau / 2, to: 1.5 * rise + tau / 2}
compare:
  rising: &level
    claim: On the way up, the level is that of equation 7.
    measure: rising / top_rate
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
      drive: [0, 1, 0]
      times: [0 s, rise, 2 * rise]
      duration: 2 * rise
      paths: paths
      curve: level
      at: rise / 2
    rival: {name: self-excitation that inhibition does not offset, theory: {<<: *equation, gamma: 0}}
  falling:
    <<: *level
    claim: So it is on the way down.
    measure: falling / top_rate
    theory: {<<: *equation, at: 1.5 * rise}
    rival: {name: the same level as on the way up, theory: *equation}
  memory:
    claim: Strong self-excitation leaves the population off on the way up and on on the way down.
    measure: (falling - rising) / top_rate
    equals: tuning > 1
    tolerance: 0.15
    rival: {name: a steep response with only one stable level, equals: 0}
figures:
  levels:
    title: Hysteresis
    time_course: [{rate: e, label: excitatory neurons, theory: {<<: *equation, top_rate: top_rate, curve: rate, at: t}}]
    series: tuning
    x_lines: {input at one half: rise / 2, again: 1.5 * rise}
