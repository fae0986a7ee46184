format: 1
description: A cell that passes on every spike of 1 mV that reaches it.
parameters:
  refractory: 0 ms
populations:
  cell: {model: lif, size: 1, synapse: delta, tau_m: 10 ms, v_rest: 0 mV, v_threshold: 1 mV, refractory: refractory}
