# Bugmann (1998), figure 2. The weight is calibrated so that this wiring lives 500 ms on average. So the claims are about
# the shape of the survival curve, and not its time scale. lifetime-wiring.yaml makes them for twelve wirings.
format: 1
description: A cluster of 100 neurons keeps itself firing until too many of its synapses fail at once.
parameters:
  cells: {value: 100, description: Neurons in the cluster.}
  targets: {value: round(0.1 * cells), description: How many of the others each one excites.}
  weight: {value: 552.5 pA, description: The peak current of a synapse within the cluster.}
  release: {value: 0.5, description: The probability that it passes a spike.}
  wiring_seed: {value: 1, description: Picks the wiring and the delays.}
  tail_start: {value: 200 ms, description: The lifetime from which the tail is fitted.}
parts:
  cluster:
    use: parts/cluster.yaml
    parameters: {cells: cells, targets: targets, weight: weight, release: release}
run:
  duration: cluster.input_end + 10 s
  trials: 2000
  wiring_seed: wiring_seed
  stop: [{silence: cluster.neurons, for: 20 ms, after: cluster.input_end}]
record: {spikes: [cluster.neurons], trials: 3}
measures:
  lifetime: {last_spike: cluster.neurons, origin: cluster.input_end}
compare:
  plateau:
    claim: The cluster outlasts its input by a minimum time, the plateau of figure 2.
    measure: lifetime
    statistic: {survival: 50 ms}
    at_least: 0.99
    rival: {name: "equation 1, with no plateau", theory: {model: exponential, tau: {mean: lifetime}}}
  tail:
    claim: After the plateau, the survivors die at a constant rate.
    measure: lifetime
    theory: {model: exponential-tail, lifetimes: lifetime, after: tail_start}
    tolerance: 0.06
    rival:
      name: clusters that wear out, with normal lifetimes of the same mean and SD
      theory: {model: normal, mean: {mean: lifetime}, sd: {sd: lifetime}}
figures:
  figure-2:
    title: A plateau, then an exponential tail (figure 2)
    survival: lifetime
    x_label: time since the input was removed
  log-survival: {title: The tail is straight on a logarithmic axis, survival: lifetime, log: y}
  activity:
    title: One trial of the cluster
    time_course: [raster: cluster.neurons, rate: cluster.neurons]
    x_lines: {input removed: cluster.input_end}
quick: {trials: 40}
