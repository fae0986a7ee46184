# Bugmann (1998), figure 2. The paper gives the size, the 10% wiring, the release probability and the alpha current.
# The membrane constants, the delays and the input are ours.
format: 1
description: A cluster of 100 neurons keeps itself firing until too many of its synapses fail at once.
parameters:
  cells: {value: 100, description: Neurons in the cluster.}
  targets: {value: round(0.1 * cells), description: How many of the others each one excites.}
  weight: {value: 549 pA, description: The peak current of a synapse within the cluster.}
  release: {value: 0.5, description: The probability that it passes a spike.}
  delay: {value: "uniform(1 ms, 3 ms)", description: Its delay.}
  threshold: {value: 15 mV, description: The height of the threshold above rest.}
  input_weight: {value: 1000 pA, description: The peak current of the input that starts the cluster.}
  input_end: {value: 100 ms, description: When that input is removed.}
  wiring_seed: {value: 1, description: Picks the wiring and the delays.}
  tail_start: {value: 200 ms, description: The lifetime from which the tail is fitted.}
populations:
  input: {model: poisson-source, size: cells, rate: 200 Hz, stop: input_end}
  neurons:
    model: lif
    size: cells
    synapse: alpha
    c_m: 250 pF
    tau_m: 10 ms
    v_rest: 0 mV
    v_threshold: threshold
    refractory: 2 ms
    tau_exc: 1 ms
projections:
  - {from: input, to: neurons, connect: one-to-one, weight: input_weight, delay: 1 ms}
  - name: recurrent
    from: neurons
    to: neurons
    connect: {outdegree: targets, self: false, repeats: false}
    weight: weight
    delay: delay
    release: release
run:
  duration: input_end + 3 s
  trials: 2000
  wiring_seed: wiring_seed
  stop: [{silence: neurons, for: 20 ms, after: input_end}]
record: {spikes: [neurons], trials: 3}
measures:
  lifetime: {last_spike: neurons, origin: input_end}
compare:
  plateau:
    claim: The cluster outlasts its input by a minimum time, the plateau of figure 2.
    measure: lifetime
    statistic: {survival: 50 ms}
    at_least: 0.99
  tail:
    claim: After the plateau, the survivors die at a constant rate.
    measure: lifetime
    theory: {model: exponential-tail, lifetimes: lifetime, after: tail_start}
    tolerance: 0.06
figures:
  figure-2:
    title: A plateau, then an exponential tail (figure 2)
    survival: lifetime
    x_label: time since the input was removed
  log-survival: {title: The tail is straight on a logarithmic axis, survival: lifetime, log: y}
  activity:
    title: The cluster holds its rate, then falls silent within tens of milliseconds
    time_course: [raster: neurons, rate: neurons]
    x_lines: {input removed: input_end}
quick: {trials: 40}
