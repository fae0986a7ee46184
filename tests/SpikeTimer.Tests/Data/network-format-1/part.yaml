format: 1
parameters: {size: 10}
populations:
  cells: {model: lif, size: size, synapse: delta, tau_m: inf, v_rest: 0 mV, v_threshold: 20 mV}
projections:
  - {from: cells, to: cells, connect: {rule: all-to-all, self: false}, weight: 0.1 mV, delay: 1 ms}
