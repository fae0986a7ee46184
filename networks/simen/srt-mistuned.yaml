# Feedback that is off by the share e bends the ramp with the time constant ramp_tau / e.
format: 1
extends: parts/breakdown.yaml
description: Feedback that is 10% too weak or too strong makes long intervals late or early.
sweep: {mistuning: [-0.1, 0.1], interval: [2 s, 6 s, 16 s]}
run: {trials: 130}
compare:
  rate_cv:
quick: {trials: 10, parameters: {paths: 100, mistuning: 0.1}, sweep: {interval: [2 s, 4 s]}}
