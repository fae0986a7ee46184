# Sixty of Bugmann's clusters, with synapses strong enough that all keep firing.
format: 1
description: 60 separate groups of 100 neurons, with unreliable synapses and delays from 1 to 3 ms.
parts:
  group:
    use: ../bugmann/parts/cluster.yaml
    copies: 60
    parameters: {threshold: 20 mV, weight: 800 pA, input_weight: 800 pA, delay: "uniform(1 ms, 3 ms, 0.1 ms)"}
run: {duration: 1 s}
record: {spikes: [group.neurons]}
