format: 1
name: frozen
parameters:
  lag: 1 ms
populations:
  cue: {model: spike-source, times: [2 ms]}
  cell: {model: lif, size: 1, synapse: delta, tau_m: 10 ms, v_rest: -70 mV, v_threshold: -55 mV}
projections:
  - {from: cue, to: cell, connect: all-to-all, weight: 20 mV, delay: lag}
run:
  duration: 10 ms
  trials: 2
record:
  spikes: [cell]
  samples: [{population: cell, every: 5 ms}]
  rates: [{population: cell, bin: 5 ms}]
sweep:
  lag: [1.5 ms, 20 ms]
measures:
  response: {first_spike: cell}
