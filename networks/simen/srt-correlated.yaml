# Assumption 2 of the circuit. Half of the excitatory pulses are copies of one common train, so they arrive in volleys. A
# short interval has more active switches and so larger volleys. This way of making correlations is ours.
format: 1
extends: parts/breakdown.yaml
description: Correlated clock pulses make the CV fall with the interval.
parameters:
  correlation: {value: 0.03, description: Between the counts of excitatory pulses of two active switches.}
  shared: 0.5
  copied: correlation / shared
  pulse_noise: pulse * (1 + correlation * (share * switches - 1) / (1 + gamma))
populations:
  common: {model: poisson-source, size: 1, rate: shared * clock.pulse_rate / copied, start: 0.29 * clock.tau}
projections:
  - {name: common_pulses, from: common, to: clock.excite.cell, connect: all-to-all, active: share, release: copied,
     weight: 2 mV, delay: hop, seeded_by: ends}
run: {trials: 500}
compare:
  rate_mean:
quick: {trials: 40, parameters: {paths: 200}, sweep: {interval: [2 s]}}
