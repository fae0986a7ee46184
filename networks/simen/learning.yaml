# Simen and others (2011), figure 3. The rules are in parts/learner.yaml. Each of the run's trials is one subject.
format: 1
extends: parts/learner.yaml
description: The timer learns 10, 2 and 5 s, in one trial at a learning rate of 1 and gradually at 0.1.
parameters:
  block_length: {value: 25, description: Trials at 2 s and at 5 s. There are twice as many at 10 s.}
  before: {value: interval, description: The duration of the block before.}
schedule:
  blocks:
    - {trials: 2 * block_length, set: {target: 10 s, before: interval}}
    - {trials: block_length, set: {target: 2 s, before: 10 s}}
    - {trials: block_length, set: {target: 5 s, before: 2 s}}
run: {trials: 8}
sweep: {learning_rate: [1, 0.1]}
quick: {trials: 1, parameters: {block_length: 7}, sweep: {learning_rate: [1]}}
compare:
  stays:
    claim: At a rate of 1, responses are on time from the second trial of a block on.
    enabled: learning_rate == 1
    measure: response
    where: block_trial >= 1
    by: target
    equals: target
    tolerance: 7%
    rival: {name: a rate of 0.1, enabled: learning_rate == 0.1}
  # Each trial closes a share of the gap: in speed if the timer is late, and in time if it is early.
  course:
    claim: The first ten trials of a block follow equations 11 and 15 without noise.
    measure: >-
      response / target * if(before > target,
      1 + (target / before - 1) * (1 - learning_rate) ^ block_trial,
      1 / (1 + (before / target - 1) * (1 - learning_rate) ^ block_trial))
    where: block_trial < 10
    by: target
    equals: 1
    tolerance: 15%
    rival:
      name: a delta rule, which closes the gap in time in both directions
      measure: response / (target + (before - target) * (1 - learning_rate) ^ block_trial)
figures:
  learning:
    title: Learning three durations (figure 3)
    curve: [response, target]
    x: subject_trial
    panels: learning_rate
    series: measure
    x_label: trial
    y_label: time
  weights:
    title: The share of active weights
    curve: {measure: early_share, label: S}
    x: subject_trial
    series: learning_rate
    x_label: trial
