# The membrane is a low-pass filter. A current A sin(w t) swings the voltage by R A / sqrt(1 + (w tau)^2), and
# atan(w tau) late. The neuron starts on that orbit, so its first spike shows both the gain and the lag.
format: 1
description: A neuron answers a sine wave of current, with the gain and lag of a low-pass filter.
parameters:
  frequency: 10 Hz
  amplitude: 800 pA
  tau: 20 ms
  resistance: 100 MOhm
  threshold: {value: 15 mV, description: Above rest.}
  w: 2 * pi * frequency
  swing: resistance * amplitude / sqrt(1 + (w * tau)^2)
  lag: atan(w * tau)
populations:
  cell:
    {model: lif, size: 1, synapse: delta, tau_m: tau, c_m: tau / resistance, v_rest: -70 mV, refractory: 2 ms,
     v_threshold: -70 mV + threshold, v_init: -70 mV - swing * sin(lag), current: amplitude * sin(w * t)}
run: {duration: 400 ms}
sweep: {frequency: [5 Hz, 10 Hz, 20 Hz, 40 Hz]}
record: {spikes: cell, samples: {population: cell, every: 0.1 ms}}
measures:
  latency: {first_spike: cell}
compare:
  latency:
    claim: The first spike comes where the filtered wave crosses threshold.
    measure: latency
    statistic: each
    equals: (asin(threshold / swing) + lag) / w
    tolerance: 1e-5 ms
    rival: {name: a current that is held for steps of 0.1 ms,
            network: {populations: {cell: {current: "amplitude * sin(w * floor(t, 0.1 ms))"}}}}
figures:
  voltage: {title: Faster waves swing the voltage less, time_course: [trace: cell], panels: frequency, columns: 2}
quick: {sweep: {frequency: [5 Hz, 40 Hz]}}
