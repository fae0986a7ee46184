# Miall (1989), figure 3. The rival of each multiple is the highest input since the multiple before.
format: 1
extends: parts/measured.yaml
description: Recall at multiples of a stored interval of 2 s (figure 3).
parameters: {pacemakers: 250, interval: 2 s}
sweep:
  alpha: [0, 0.5, 0.9, 0.95, 0.999]
  multiple: [1, 2, 3, 4]
run: {trials: 40}
record: {spikes: [output]}
compare:
  fading:
    claim: Specificity falls from one multiple to the next.
    enabled: alpha >= 0.5
    measure: specificity
    where: not storing
    across: {falling: multiple}
quick: {trials: 3, sweep: {alpha: [0.9], multiple: [1, 2]}}
