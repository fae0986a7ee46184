# Simen and others (2011), figure 3a. The durations are ours. Each of the run's trials is one subject.
format: 1
extends: parts/learner.yaml
description: Four trials, in which the timer is on time, late, early and on time again (figure 3a).
parameters:
  interval: 4 s
  before: {value: interval, description: The duration of the trial before.}
schedule:
  blocks:
    - set: {target: 4 s, before: interval}
    - set: {target: 2 s, before: 4 s}
    - set: {target: 5 s, before: 2 s}
    - set: {target: 5 s, before: 5 s}
run: {trials: 120}
record: {trials: 4}
compare:
  one_trial:
    claim: Each response reproduces the duration of the trial before, to within 10%.
    measure: response / before
    by: subject_trial
    equals: 1
    tolerance: 10%
    rival: {name: a learning rate of 0.5, equals: "[1, 1, 4 / 3, 23 / 30][subject_trial]"}
figures:
  ramps:
    title: The ramp in four trials that end at 4, 2, 5 and 5 s (figure 3a)
    time_course: [{rate: ramp.e, label: ramp, y_lines: {threshold: threshold * ramp.top_rate}}]
    trials: [0, 1, 2, 3]
    series: trial
quick: {trials: 8}
