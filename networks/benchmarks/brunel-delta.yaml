format: 1
extends: parts/brunel.yaml
description: 12,500 neurons and 15.6 million synapses in the asynchronous state, with delta synapses.
measures:
  rate: {rate: [excitatory, inhibitory], from: 100 ms}
compare:
  rate:
    claim: The rate is that of NEST's precise models, 32.4 Hz.
    measure: rate
    statistic: each
    between: [32.0 Hz, 32.8 Hz]
    rival: {name: a drive that is 2% weaker, network: {parameters: {drive: 19600 Hz}}}
