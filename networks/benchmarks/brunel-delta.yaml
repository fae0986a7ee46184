# Brunel (2000), model A, as published: g = 5, eta = 2, and jumps of 0.1 mV.
format: 1
extends: brunel-alpha.yaml
description: 12,500 neurons and 15.6 million synapses in the asynchronous state, with delta synapses.
parameters:
  synapse: delta
  excitation: 0.1 mV
  inhibition: -0.5 mV
  drive: 20000 Hz
