format: 1
extends: timer.yaml
description: The timer at fixed intervals, set against its own rate equations.
parameters:
  paths: {value: 2000, description: Paths of the rate equations.}
  pulse_noise: {value: pulse, description: The size of independent pulses that would give the clock's noise.}
run:
  duration: 3 * interval
  trials: 200
  stop: [{spike: trigger.output.cell}]
sweep: {interval: [2 s, 6 s, 16 s]}
compare:
  # Nothing here is fitted. The trigger's inhibitory cells join in only after it has latched, so its gamma is zero.
  rate_mean: &rates
    claim: The rate equations of the ramp and the trigger give the mean response.
    measure: response
    statistic: mean
    tolerance: 7%
    allow_empty: 2%      # the start switch goes out by chance in a rare trial
    theory:
      model: rate-equations
      form: neuron
      activation: activation
      downstream: linear
      tau: [ramp.tau, trigger.tau]
      feedback: [ramp.feedback, trigger.feedback]
      gamma: [gamma, 0]
      beta: [ramp.beta, trigger.beta]
      initial: [ramp.initial, 0]
      spike_rate: [ramp.spike_rate, trigger.spike_rate]
      weight: trigger.gain
      drive: share * full_drive
      pulse: pulse_noise
      threshold: 0.5
      # Four hops, the mean time for a clock switch to turn on, and the output cell's membrane.
      latency: 4 * hop + 0.29 * clock.tau + 10 ms
      duration: 3 * interval
      paths: paths
    rival: {name: the diffusion, equals: interval}
  rate_cv:
    <<: *rates
    claim: The rate equations of the ramp and the trigger give the CV.
    statistic: cv
    tolerance: 25%
    rival: {name: the diffusion, equals: cv}
