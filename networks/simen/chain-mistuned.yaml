# A mistuning e bends a ramp with the time constant tau / e. With the interval shared in proportion to the time constants,
# the chain errs as one integrator would whose time constant was their sum.
format: 1
extends: chain.yaml
description: The chain stands mistuned feedback that throws one fast integrator far off.
parameters:
  interval: 50 s
  bend: mistuning * interval / total_tau
run: {trials: 100}
sweep: {timer: [chain, single], mistuning: [-0.04, -0.02, 0, 0.02, 0.04]}
quick: {trials: 6, sweep: {mistuning: [0.04]}}
compare:
  chain:
  scalar:
  mean:
    claim: The chain stays within 7% of the target.
    enabled: chained
    measure: response
    equals: interval
    tolerance: 7%
  single:
    claim: One fast integrator does not.
    enabled: not chained and mistuning != 0
    expect: differs
    measure: response
    equals: interval
    tolerance: 7%
  bent:
    claim: Both have the mean of a ramp that bends exponentially.
    measure: response / interval
    equals: if(bend == 0, 1, log(1 + bend) / bend)
    tolerance: 10%
figures:
  stages:
  scalar:
  mistuning:
    title: Mistuning in the chain and in one fast integrator
    curve: response / interval
    statistic: [mean, cv]
    x: mistuning
    series: timer
