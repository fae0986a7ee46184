# Sixty of Bugmann's clusters, with synapses strong enough that all keep firing.
format: 1
description: 60 separate groups of 100 neurons, with unreliable synapses and delays from 1 to 3 ms.
parameters:
  weight: 800 pA
parts:
  group:
    use: ../bugmann/parts/cluster.yaml
    copies: 60
    parameters: {threshold: 20 mV, weight: weight, input_weight: 800 pA, delay: "uniform(1 ms, 3 ms, 0.1 ms)"}
run: {duration: 1 s}
record: {spikes: [group.neurons]}
measures:
  rate: {rate: group.neurons, from: 100 ms}
compare:
  rate:
    claim: The rate is that of NEST's precise models, 196.7 Hz.
    measure: rate
    statistic: each
    between: [195 Hz, 198.5 Hz]
    rival: {name: synapses that are 1% weaker, network: {parameters: {weight: 792 pA}}}
