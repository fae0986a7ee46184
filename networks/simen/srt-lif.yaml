# The circuit of Simen and others (2011), figure 1c, from sparsely wired integrate-and-fire neurons. No membrane is slower
# than 30 ms, and no synapse peaks later than 150 ms. The paper builds no such circuit, so every value is ours.
# The ramp's feedback is the paper's 1 / (1 - gamma). Its inhibition is faster than its excitation and so opposes any
# change of rate. That slows the population to a time constant of about 1 s, which no single neuron or synapse has.
format: 1
description: The ramp and trigger timer from integrate-and-fire neurons with alpha synapses. It times 1 to 4 s.
parameters:
  interval: {value: 2 s, description: It sets the release probability of the synapses onto the clock.}
  cells: {value: 200, description: Ramp neurons of each kind.}
  gamma: {value: 0.75, description: Inhibition over excitation.}
  bias: {value: 0.72, description: The ramp's background current over the rheobase. It cancels that curve's offset.}
  threshold: {value: 65 Hz, description: The ramp's rate that brings the trigger's neurons to their rheobase.}
  pulses: {value: 2500, description: Clock spikes that reach each half of the ramp in an interval. They set the CV.}
  # These three and the bias are tuned to the mean responses of the default circuit.
  tuning: {value: 1.1, description: The ramp's net feedback. It cancels the mean slope of its neurons' f-I curve.}
  climb: {value: 65, description: "The spikes' worth of charge that takes a ramp neuron to the threshold."}
  latency: {value: "min(330 ms, interval / 2)", description: The part of the response time that the clock does not set.}
  clock_cells: 200
  clock_inputs: 40
  start_rate: {value: 85 Hz, description: About the rate at which the start switch saturates.}
  fan: round(0.2 * cells)
  hop: 1 ms
parts:
  start: {use: parts/lif-population.yaml, parameters: {cells: 40, gamma: 0.25, net: 6, refractory: 10 ms}}
  ramp:
    use: parts/lif-population.yaml
    parameters: {cells: cells, gamma: gamma, net: tuning, tau_exc: 150 ms, bias: bias, spread: 0.05}
  trigger: {use: parts/lif-population.yaml, parameters: {cells: 40, gamma: 0.25, net: 2.5}}
populations:
  cue: {model: spike-source, times: [0 ms]}
  # A clock cell fires whenever one of its unreliable synapses from the start switch releases.
  clock_e: &cell
    model: lif
    size: clock_cells
    synapse: alpha
    c_m: 250 pF
    tau_m: 10 ms
    v_rest: -70 mV
    v_threshold: -55 mV
    tau_exc: 0.5 ms
    refractory: 2 ms
  clock_i: *cell
  output: {<<: *cell, size: 1, tau_exc: 5 ms, refractory: 1 h}
projections:
  - {name: cue_to_start, from: cue, to: start.e, connect: all-to-all, weight: 8 * start.unit_exc, delay: hop}
  - &pick {name: start_to_clock_e, from: start.e, to: clock_e, connect: {indegree: 8, repeats: false},
     weight: 5 nA, release: pulses / ((interval - latency) * clock_cells * 8 * start_rate), delay: hop}
  - {<<: *pick, name: start_to_clock_i, to: clock_i}
  # Pulses to the ramp's inhibitory neurons are the opponent process: each takes back gamma of what the others give.
  - &pulse {name: excite_ramp, from: clock_e, to: ramp.e, connect: {indegree: clock_inputs, repeats: false},
     weight: ramp.unit_exc * climb * clock_cells / (pulses * clock_inputs), delay: hop}
  - {<<: *pulse, name: inhibit_ramp, from: clock_i, to: ramp.i}
  - {name: ramp_to_trigger, from: ramp.e, to: trigger.e, connect: {indegree: fan, repeats: false},
     weight: trigger.unit_exc / (30 ms * threshold * fan), delay: hop}
  - {name: trigger_to_output, from: trigger.e, to: output, connect: {indegree: 20, repeats: false},
     weight: 40 pA, delay: hop}
  # The trigger's inhibitory cells turn the start switch and the ramp off. The trigger itself stays on until the trial ends.
  - &reset {name: reset_start, from: trigger.i, to: start.e, connect: {indegree: 8, repeats: false},
     weight: 3 * start.unit_inh, delay: 50 ms}
  - {<<: *reset, name: reset_ramp, to: ramp.e, weight: 0.5 * ramp.unit_inh}
run:
  duration: 3 * interval
  trials: if(interval < 4 s, 60, 220)
  stop: [{spike: output, wait: 200 ms}]
sweep: {interval: [1 s, 2 s, 4 s]}
record:
  rates:
    - {population: start.e, bin: 50 ms}
    - {population: clock_e, bin: 50 ms}
    - {population: ramp.e, bin: 50 ms}
    - {population: trigger.e, bin: 50 ms}
  trials: 1
measures:
  response: {first_spike: output}
compare:
  mean:
    claim: The mean response is within 10% of the target.
    measure: response
    equals: interval
    tolerance: 10%
    rival: {name: a clock that does not allow for the latency, equals: interval + latency}
  cv:
    claim: The CV is under 0.25.
    measure: response
    statistic: cv
    at_most: 0.25
    rival:
      name: the ramp of srt.yaml, with neurons of 100 ms
      equals: sqrt(0.01 + 0.03 * interval / 1 s)
figures:
  time_courses:
    title: The stages in one trial
    caption: Rates of the excitatory neurons. Vertical lines mark the targets.
    time_course:
      - {rate: start.e, label: start switch}
      - {rate: clock_e, label: clock}
      - {rate: ramp.e, label: ramp, y_lines: {threshold: threshold}}
      - {rate: trigger.e, label: trigger}
    series: interval
    x_lines: interval
quick: {trials: 8, sweep: {interval: [1 s]}}
