# Simen and others (2011), figures 2c and 2d, show thalamic ramps that adapt in five to seven trials when a reward comes
# 1 s sooner or later. This is the model in that task. The first interval is ours, and we chose the learning rate to match.
format: 1
extends: parts/learner.yaml
description: The ramp's slope adapts within six trials when the reward comes 1 s sooner or later (figures 2c and 2d).
parameters: {interval: 3 s, learning_rate: 0.4}
schedule: {trials: 8}
sweep: {target: [2 s, 4 s]}
run: {trials: 20}
record: {trials: 8}
compare:
  adapted:
    claim: From the sixth trial on, the mean response is within 8% of the new time.
    measure: response
    where: subject_trial >= 5
    equals: target
    tolerance: 8%
    rival:
      name: the learning rate of figure 3c, 0.1
      equals: if(interval > target, target / (1 + (target / interval - 1) * 0.9^6), target + (interval - target) * 0.9^6)
figures:
  ramps:
    title: The ramp in trials 0, 2 and 6 after the change (figures 2c and 2d)
    time_course: [{rate: ramp.e, label: ramp}]
    trials: [0, 2, 6]
    series: trial
    panels: target
    x_lines: {reward: target}
  responses: {title: The mean response by trial, curve: response, x: subject_trial, series: target, x_label: trial}
quick: {trials: 3}
