# Each pool fires one volley, which sets off the next (the synfire chain of Abeles 1991). The circuit is ours. A neuron's
# random starting voltage moves its spike by that voltage over the slope at threshold. The next pool answers to the mean
# of those spikes, so each pool adds an independent error of jitter / sqrt(n) to the time of the volley.
format: 1
description: The timing of a volley grows less precise along a synfire chain, as the square root of its position.
parameters:
  n: {value: 20, description: Neurons in a pool.}
  noise: {value: 1 mV, description: The SD of a neuron's starting voltage.}
  drive: {value: 30 mV, description: How far a whole volley raises the voltage. The threshold is 15 mV.}
  tau: {value: 5 ms, description: Of the synapses.}
  jitter: noise * tau / (drive - 15 mV)
  weight: drive * 200 pF / (n * tau)
parts:
  pool:
    use: {format: 1, parameters: {n: 1, noise: 0 mV, tau: 1 ms}, populations: {cells:
          {model: lif, size: n, synapse: exponential, tau_exc: tau, tau_m: inf, c_m: 200 pF, refractory: 2 * tau,
           v_rest: 0 mV, v_threshold: 15 mV, v_init: "normal(0 mV, noise)"}}}
    parameters: {n: n, noise: noise, tau: tau}
    copies: 16
populations:
  cue: {model: spike-source, size: n, times: [5 ms]}
projections:
  - {name: start, from: cue, to: "pool.cells[0:n]", connect: all-to-all, weight: weight, delay: 2 ms}
  - {name: chain, from: pool.cells, to: pool.cells, by_copy: next, connect: all-to-all, weight: weight, delay: 2 ms}
run: {duration: 100 ms, trials: 2000}
record: {spikes: pool.cells, trials: 300}
measures: {arrival: {volley_centre: pool.cells, each_copy: true}, width: {volley_width: pool.cells, each_copy: true}}
compare:
  timing: {claim: The SD of the volley's time grows as the square root of the number of pools., measure: arrival,
           by: copy, statistic: sd, equals: jitter * sqrt((copy + 1) / n), tolerance: 10%,
           rival: {name: an SD in proportion to the number of pools, equals: jitter * (copy + 1) / sqrt(8 * n)}}
  width: {claim: The volley itself does not spread., measure: width, by: copy, equals: jitter, tolerance: 5%,
          rival: {name: a volley that widens by the error of its time, equals: jitter * sqrt(1 + copy / n)}}
figures:
  timing: {title: Errors add up along the chain, curve: arrival, statistic: sd, x_label: pool}
  volley: {title: One trial, time_course: [raster: pool.cells]}
  last: {title: A neuron of the last pool, across_trials: [raster: "pool.cells[-1]"], x_range: [90 ms, 95 ms]}
quick: {trials: 200}
