# Cost follows events: only the neurons that the drive picks ever fire, however many others there are.
format: 1
description: A large network in which a thousand neurons are active.
parameters:
  cells: 1000000
populations:
  drive: {model: poisson-source, size: 1000, rate: 20 Hz}
  cortex:
    {model: lif, size: cells, synapse: exponential, c_m: 250 pF, tau_m: 10 ms, v_rest: 0 mV, v_threshold: 20 mV,
     refractory: 2 ms, tau_exc: 1 ms}
projections:
  - {from: drive, to: cortex, connect: {outdegree: 1}, weight: 8000 pA, delay: 1 ms}
  - {from: cortex, to: cortex, connect: {outdegree: 100}, weight: 5 pA, delay: 1 ms}
run: {duration: 10 s}
record: {spikes: [cortex]}
measures:
  rate: {rate: cortex}
