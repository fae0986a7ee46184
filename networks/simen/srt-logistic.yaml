# The logistic is steeper than the leak below its midpoint and shallower above it, so the ramp first runs ahead and then
# falls behind. The weaker the drive, the more that matters.
format: 1
extends: parts/breakdown.yaml
description: With the paper's logistic activation the ramp is not straight, and the mean is not proportional to the interval.
parameters: {activation: logistic}
sweep: {ramp_tau: [1 s, 4 s], interval: [2 s, 6 s, 12 s]}
quick: {trials: 10, parameters: {paths: 100, ramp_tau: 4 s}, sweep: {interval: [2 s, 4 s]}}
