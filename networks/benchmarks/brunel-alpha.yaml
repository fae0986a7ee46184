# The currents are scaled so that an excitatory potential still peaks at 0.1 mV, and the drive so that eta is still 2.
format: 1
extends: brunel-delta.yaml
description: 12,500 neurons and 15.6 million synapses in the asynchronous state, with alpha currents.
parameters:
  synapse: alpha
  excitation: 20.680155 pA
  inhibition: -103.400776 pA
  drive: 17789.008 Hz
compare:
  rate:
    claim: The rate is that of NEST's precise models, 28.9 Hz.
    measure: rate
    statistic: each
    between: [28.5 Hz, 29.2 Hz]
    rival: {name: a drive that is 2% weaker, network: {parameters: {drive: 17433 Hz}}}
