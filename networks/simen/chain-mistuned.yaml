# A mistuning e bends a ramp with the time constant tau / e. With the interval shared in proportion to the time constants,
# the chain errs as one integrator would whose time constant was their sum.
format: 1
extends: chain.yaml
description: The chain stands mistuned feedback that throws one fast integrator far off.
parameters:
  interval: 50 s
  judged: abs(mistuning) > 0.03      # smaller errors only fill in the figure
  paths: {value: 1000, description: Paths of the rate equations.}
run: {trials: 130}
sweep: {timer: [chain, single], mistuning: [-0.04, -0.02, 0, 0.02, 0.04]}
quick: {trials: 6, parameters: {paths: 100}, sweep: {mistuning: [0.04]}}
compare:
  chain:
  mean:
    claim: The chain stays within 7% of the target.
    enabled: chained and judged
    measure: response
    equals: interval
    tolerance: 7%
    rival: {name: one fast integrator, enabled: judged and not chained}
  bent:
    claim: Both have the mean of one integrator with the sum of their time constants.
    enabled: judged
    measure: response
    statistic: mean
    tolerance: 10%
    theory: &bent
      model: rate-equations
      form: neuron
      activation: linear
      tau: total_tau
      feedback: last.feedback
      gamma: gamma
      spike_rate: last.spike_rate
      drive: last.threshold * total_tau / interval
      pulse: last.threshold * cv ^ 2 * (1 - gamma) / (1 + gamma)
      threshold: last.threshold
      duration: 4 * interval
      paths: paths
    rival:
      name: a chain that errs as its fastest stage would alone
      theory: {<<: *bent, tau: "taus[2]", drive: "last.threshold * taus[2] / interval"}
figures:
  stages:
  scalar:
  mistuning:
    title: Mistuning in the chain and in one fast integrator
    curve: response
    statistic: [mean, cv]
    x: mistuning
    series: timer
    theory: *bent
