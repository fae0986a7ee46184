# Under a current that rises as k t, the voltage is R k (t - tau (1 - exp(-t / tau))): it follows one tau behind.
format: 1
description: A neuron answers a ramp of current, when the closed form of its voltage reaches threshold.
parameters:
  slope: {value: 1 pA / ms, description: How fast the current rises.}
  onset: 50 ms
  tau: 20 ms
  resistance: 100 MOhm
  threshold: {value: 15 mV, description: Above rest.}
populations:
  cell:
    {model: lif, size: 1, synapse: delta, tau_m: tau, c_m: tau / resistance, v_rest: -70 mV, refractory: 2 ms,
     v_threshold: -70 mV + threshold, current: "slope * max(0 ms, t - onset)"}
run: {duration: 400 ms}
sweep: {slope: [0.5 pA / ms, 1 pA / ms, 2 pA / ms, 4 pA / ms]}
record: {spikes: cell, samples: {population: cell, every: 0.1 ms}}
measures:
  latency: {first_spike: cell, origin: onset}
  reached: resistance * slope * (latency - tau * (1 - exp(-latency / tau)))
compare:
  reached:
    claim: At the first spike, the closed form of the voltage is at threshold.
    measure: reached
    statistic: each
    equals: threshold
    tolerance: 1e-7 mV
    rival: {name: a current that is held for steps of 0.1 ms,
            network: {populations: {cell: {current: "slope * floor(max(0 ms, t - onset), 0.1 ms)"}}}}
figures:
  voltage:
    title: The voltage follows the closed form up to the first spike
    where: slope == 1 pA / ms
    time_course:
      - trace: cell
        equals:
          closed form: -70 mV + resistance * slope * (max(0 ms, t - onset) - tau * (1 - exp(-max(0 ms, t - onset) / tau)))
    y_range: [-71 mV, -50 mV]
  latency: {title: Steeper ramps are answered sooner, curve: latency}
quick: {sweep: {slope: [1 pA / ms, 4 pA / ms]}}
