# Equation 10. The ramp's own spikes add variance in proportion to the time for which it runs. A small ramp is also a noisy
# input for the trigger, which latches early.
format: 1
extends: parts/breakdown.yaml
description: The spikes of a fast ramp make the CV grow with the interval, and those of a small one trigger it early.
sweep:
  together: {ramp_tau: [400 ms, 4 s], ramp_cells: [200, 20]}
  interval: [2 s, 6 s, 16 s]
run: {trials: "if(ramp_cells < 200, 400, 600)"}
quick: {trials: 10, parameters: {paths: 100, ramp_tau: 400 ms, ramp_cells: 200}, sweep: {interval: [2 s, 4 s]}}
