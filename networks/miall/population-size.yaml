# Miall (1989), section 3.3: a population should have at least 20 / p pacemakers, so that about 20 are selected.
format: 1
extends: parts/measured.yaml
description: Recall against the number of pacemakers expected to be selected (the 20/p rule).
parameters:
  expected: {value: 20, description: How many pacemakers are expected to be selected.}
  pacemakers: round(expected / p)
  interval: 1.5 s
sweep:
  alpha: [0.5, 0.9, 0.999]
  expected: [2.5, 5, 10, 20, 40]
run: {trials: 200}
record: {spikes: [output]}
measures:
  unambiguous: peak > rival
compare:
  enough:
    claim: With 20 / p pacemakers or more, the stored time has the highest input in at least 95% of subjects.
    enabled: expected >= 20
    measure: unambiguous
    where: not storing
    at_least: 0.95
    rival: {name: a quarter as many pacemakers, enabled: expected == 5}
figures:
  rule:
    title: Subjects in whom the stored time has the highest input
    where: not storing
    curve: unambiguous
    x: expected
    x_label: pacemakers expected to be selected
    y_label: share of subjects
    series: alpha
    x_lines: {20/p: 20}
quick: {trials: 5, sweep: {alpha: [0.9], expected: [5, 20]}}
