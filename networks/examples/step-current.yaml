# A step of current charges the membrane towards R I, so the first spike comes tau ln(R I / (R I - threshold)) later.
format: 1
description: A neuron answers a step of current, at the times that the closed form gives.
parameters:
  amplitude: {value: 200 pA, description: The height of the step.}
  onset: 50 ms
  length: 200 ms
  tau: 20 ms
  resistance: 100 MOhm
  threshold: {value: 15 mV, description: Above rest.}
  charging: tau * log(resistance * amplitude / (resistance * amplitude - threshold))
populations:
  cell:
    {model: lif, size: 1, synapse: delta, tau_m: tau, c_m: tau / resistance, v_rest: -70 mV, refractory: 2 ms,
     v_threshold: -70 mV + threshold, current: "if(t >= onset and t < onset + length, amplitude, 0 pA)"}
run: {duration: 300 ms}
sweep: {amplitude: [160 pA, 200 pA, 300 pA, 500 pA]}
record: {spikes: cell, samples: {population: cell, every: 0.1 ms}}
measures:
  latency: {first_spike: cell, origin: onset}
  spikes: {count: cell}
compare:
  latency:
    claim: The first spike comes when the membrane has charged to threshold.
    measure: latency
    statistic: each
    equals: charging
    tolerance: 1e-6 ms
    rival: {name: spikes on a grid of 0.001 ms, equals: "ceil(charging, 0.001 ms)"}
  spikes:
    claim: It fires at that interval, plus the refractory period, until the step ends.
    measure: spikes
    statistic: each
    equals: floor((length + 2 ms) / (charging + 2 ms))
    tolerance: 0.5
    rival: {name: no refractory period, equals: floor(length / charging)}
figures:
  voltage: {title: The voltage under each step, time_course: [trace: cell], panels: amplitude, columns: 2}
quick: {sweep: {amplitude: [160 pA, 300 pA]}}
