# Miall (1989), figure 2 and section 3.1. The figure names its shortest and longest interval; the others are ours.
format: 1
extends: parts/measured.yaml
description: The input to the output neuron, for five intervals and three thresholds (figure 2).
parameters: {pacemakers: 250}
sweep:
  interval: [0.6 s, 1.5 s, 3 s, 6 s, 9 s]
  alpha: [0, 0.5, 0.9]
run: {trials: 36}
record: {spikes: [output]}
compare:
  threshold:
    claim: Specificity rises with alpha, by at least 0.35 (section 3.1).
    measure: specificity
    where: not storing
    across: {rising: alpha, by: 0.35}
    rival: {name: a specificity that alpha does not affect, equals: 1.6}
  interval:
    claim: Specificity changes by under 30% from 0.6 to 9 s, where section 3.1 has it rising.
    measure: specificity
    where: not storing
    across: {constant: interval, tolerance: 30%}
    rival: {name: a specificity that rises by half over that range, equals: 1.3 * (interval / 0.6 s)^0.15}
figures:
  input:
    title: Input to the output neuron during recall (figure 2)
    time_course: [{trace: output, variable: i_exc}]
    trials: [1]
    panels: [interval, alpha]
quick: {trials: 6, sweep: {interval: [0.6 s, 1.5 s], alpha: [0.5, 0.9]}}
