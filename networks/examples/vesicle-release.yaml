# Each cell has one synapse, and the thresholds are spread evenly up to its full weight. So the share of cells that
# answer a pulse is the mean efficacy of the synapses.
format: 1
description: Synapses that release vesicles at random depress, on average, just as Tsodyks-Markram synapses do.
parameters:
  pulse: {value: 6, description: Which pulse of a regular train is looked at.}
  period: 50 ms
  U: 0.5
  tau_rec: 400 ms
  refill_time: {value: tau_rec, description: The stochastic synapses' own time of recovery.}
  left: (1 - U) * exp(-period / tau_rec)
  settled: (1 - exp(-period / tau_rec)) / (1 - left)
populations:
  train: {model: spike-source, times: "range(period, pulse * period, period)"}
  stochastic: &cells {model: lif, size: 1000, synapse: delta, tau_m: 1 ms, v_rest: 0 mV, v_threshold: (i + 0.5) * 10 uV}
  averaged: *cells
projections:
  - {name: vesicles, from: train, to: stochastic, connect: all-to-all, weight: 10 mV, delay: 1 ms,
     plasticity: {rule: vesicles, sites: 5, U: U, tau_rec: refill_time}}
  - {name: resources, from: train, to: averaged, connect: all-to-all, weight: 10 mV, delay: 1 ms,
     plasticity: {rule: tsodyks-markram, U: U, tau_rec: tau_rec}}
run: {duration: pulse * period + 5 ms, trials: 100}
quick: {trials: 8}
sweep: {pulse: [1, 2, 3, 6]}
measures: {stochastic: {count: stochastic, from: pulse * period}, averaged: {count: averaged, from: pulse * period}}
compare:
  mean: {claim: The mean of stochastic release is the Tsodyks-Markram efficacy at every pulse.,
         measure: stochastic / averaged, equals: 1, tolerance: 4%,
         rival: {name: sites that refill in three quarters of the time, network: {parameters: {refill_time: 300 ms}}}}
  depression: {claim: That efficacy falls geometrically towards its steady state., measure: averaged / 1000,
               statistic: each, equals: U * (settled + (1 - settled) * left^(pulse - 1)), tolerance: 0.001,
               rival: {name: no recovery between pulses, equals: U * (1 - U)^(pulse - 1)}}
figures:
  depression:
    title: Efficacy along a train
    curve: [{measure: stochastic / 1000, label: random release}, {measure: averaged / 1000, label: Tsodyks-Markram}]
    x: pulse
    y_label: efficacy
