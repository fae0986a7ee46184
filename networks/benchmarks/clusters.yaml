# Sixty of Bugmann's clusters, with synapses strong enough that all keep firing.
format: 1
description: 60 separate groups of 100 neurons, with unreliable synapses and delays from 1 to 3 ms.
parts:
  group:
    copies: 60
    use:
      format: 1
      populations:
        kick: {model: poisson-source, size: 100, rate: 200 Hz, stop: 100 ms}
        cells:
          model: lif
          size: 100
          synapse: alpha
          c_m: 250 pF
          tau_m: 10 ms
          v_rest: 0 mV
          v_threshold: 20 mV
          refractory: 2 ms
          tau_exc: 1 ms
      projections:
        - {from: kick, to: cells, connect: one-to-one, weight: 800 pA, delay: 1 ms}
        - from: cells
          to: cells
          connect: {outdegree: 10, self: false, repeats: false}
          weight: 800 pA
          delay: uniform(1 ms, 3 ms, 0.1 ms)
          release: 0.5
run: {duration: 1 s}
record: {spikes: [group.cells]}
