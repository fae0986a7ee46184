# The logistic's feedback exceeds the leak below its midpoint and falls short above it, so the ramp first runs ahead and
# then falls behind. The weaker the drive, the more that matters. The time constant of 1 s is the paper's.
format: 1
extends: parts/breakdown.yaml
description: With the paper's logistic activation the ramp is not straight, and the mean is not proportional to the interval.
parameters: {activation: logistic, ramp_tau: 1 s}
sweep: {threshold: [0.6, 0.8], interval: [2 s, 6 s, 16 s]}
run: {trials: 170}
compare:
  rate_cv:
quick: {trials: 10, parameters: {paths: 100, threshold: 0.6}, sweep: {interval: [2 s, 4 s]}}
