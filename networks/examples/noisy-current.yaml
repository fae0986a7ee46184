# Siegert's formula gives the rate under white noise, tau dv/dt = mu - v + sigma sqrt(tau) xi (Brunel 2000). Gaussian
# values that are each held for a short step come close to that. They cross threshold a little less often, as if it were
# higher by 0.58 sigma sqrt(step / tau), which costs up to 2% of the rate here.
format: 1
description: Neurons under a noisy current fire at the rate that Siegert's formula gives.
parameters:
  mu: {value: 20 mV, description: The mean current times the resistance. The threshold is 20 mV.}
  sigma: {value: 5 mV, description: The strength of the noise.}
  step: {value: 0.02 ms, description: How long each value of the noise is held.}
  window: {value: 1 s, description: How long the rate is measured.}
  tau: 20 ms
  resistance: 100 MOhm
populations:
  cells:
    {model: lif, size: 32, synapse: delta, tau_m: tau, c_m: tau / resistance, refractory: 2 ms,
     v_rest: 0 mV, v_threshold: 20 mV, v_reset: 10 mV, v_init: "uniform(10 mV, 20 mV)",
     current: {mean: mu / resistance, noise: {sd: sigma / resistance * sqrt(tau / step), step: step}}}
run: {duration: 100 ms + window, trials: 20}
sweep: {mu: [18 mV, 20 mV, 24 mV]}
record: {spikes: cells, samples: {population: "cells[0]", every: 0.2 ms}, trials: 1}
measures:
  rate: {rate: cells, from: 100 ms}
compare:
  siegert:
    claim: The rate is within 5% of Siegert's.
    measure: rate
    # The model takes its noise as jumps. One of sigma in each tau has that strength, and adds sigma to the mean.
    theory: {model: siegert, tau_m: tau, refractory: 2 ms, v_threshold: 20 mV, v_reset: 10 mV,
             weight: sigma, external_rate: 1 / tau, v_rest: mu - sigma}
    tolerance: 5%
    rival: {name: noise of half the variance,
            theory: {model: siegert, tau_m: tau, refractory: 2 ms, v_threshold: 20 mV, v_reset: 10 mV,
                     weight: sigma / 2, external_rate: 2 / tau, v_rest: mu - sigma}}
figures:
  rate: {title: Noise makes neurons fire below threshold, curve: rate, x_label: mean input}
  activity: {title: One trial, where: mu == 18 mV, time_course: [raster: cells, trace: cells]}
quick: {trials: 8, parameters: {window: 300 ms, step: 0.05 ms}, sweep: {mu: [24 mV]}}
