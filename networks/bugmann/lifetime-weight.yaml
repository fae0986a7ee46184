# Bugmann (1998), section 2.1, notes that nobody has studied how a cluster's lifetime depends on its parameters, and
# suspects that long lifetimes are very sensitive to them. The other lifetime studies extend this one.
format: 1
extends: cluster.yaml
description: A cluster's lifetime against the weight of its synapses.
run: {duration: cluster.input_end + 5 s, trials: 100}
record:
sweep: {weight: [500 pA, 520 pA, 530 pA, 540 pA, 545 pA, 550 pA, 552.5 pA, 556 pA, 559 pA]}
compare:
  plateau:
  tail:
  longer:
    claim: Synapses that are 12% stronger give a life at least three times as long.
    measure: log(min(lifetime, 1 s) / 1 ms)      # capped, since some wirings outlive the trials
    statistic: median
    across: {rising: weight, by: log(3)}
    rival: {name: a lifetime in proportion to the weight, equals: log(385 * weight / 552.5 pA)}
figures:
  figure-2:
  log-survival:
  activity:
  lifetime: {title: Median lifetime, curve: lifetime, statistic: median, log: y}
  survival: {title: Survival curves, survival: lifetime}
quick: {trials: 30, sweep: {weight: [500 pA, 555 pA]}}
