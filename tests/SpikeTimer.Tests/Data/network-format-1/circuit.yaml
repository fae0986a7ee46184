format: 1
parameters:
  cells: 100
  lag: {value: 1 ms, description: The delay of the inputs.}
  shape: {value: alpha, choices: [alpha, exponential]}
  edges: {text: edges.csv}
  groups: 2
populations:
  input: {model: spike-source, size: 3, file: inputs.csv}
  cue: {model: spike-source, times: [[0 ms, 5 ms], []]}
  noise: {model: poisson-source, size: cells, rate: 200 Hz, start: 0 ms, stop: 100 ms}
  spare: {model: poisson-source, size: 1, rate: 1 Hz, enabled: cells > 50}
  cortex:
    model: lif
    size: cells
    synapse: shape
    c_m: 250 pF
    tau_m: 10 ms
    v_rest: -70 mV
    v_threshold: -55 mV
    v_reset: -70 mV
    v_init: uniform(-70 mV, -60 mV)
    refractory: 2 ms
    tau_exc: 1 ms
    tau_inh: 2 ms
    current: linspace(0 pA, 19 pA, cells)
parts:
  group: {use: part.yaml, copies: groups, wiring: alike, parameters: {size: 5}}
projections:
  - {from: noise, to: cortex, connect: one-to-one, weight: 1000 pA, delay: lag}
  - {from: input, to: cortex, connect: all-to-all, weight: -50 pA, delay: 2 * lag}
  - {from: cortex, to: cortex, connect: {outdegree: 10, self: false, repeats: false}, weight: 300 pA,
     delay: uniform(1 ms, 3 ms), release: 0.5, name: loop}
  - {from: input, to: cortex, connect: {file: edges}}
  - {from: cue, to: cortex, connect: {sources: 0, targets: [1, 2]}, weight: lognormal(9 pA, 1 pA), delay: 0 ms}
  - {from: spare, to: cortex, connect: {probability: 0.1}, weight: 1 pA, delay: lag}
  - {from: cortex, to: group.cells, by_copy: true, connect: {indegree: 2}, weight: 1 mV, delay: lag}
run:
  duration: 0.2 s
  wiring_seed: 7
  rewire_each_trial: true
  stop:
    - {spike: group.cells, wait: 10 ms}
    - {silence: [cortex], for: 50 ms, after: 100 ms}
record:
  spikes: [cortex, spare]
  samples: [{population: cortex, variables: [v, i_exc], neurons: [0, 3], every: 0.5 ms}]
  rates: [{population: cortex, bin: 5 ms}, noise]
  trials: 2
measures:
  response: {first_spike: cortex}
