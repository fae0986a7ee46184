# Bugmann (1998), figure 1, with the clusters of figure 2 in layer 1. The paper never builds this; the readout is ours.
# Each memory unit of the timer becomes one cluster's readout. It has no feedback of its own, and its cluster drives it
# so hard that its refractory period sets its rate. Times count from the removal of the input.
format: 1
extends: asynchronous.yaml
description: The whole timer from 70 identically wired clusters of 100 neurons, each with a spiking readout.
parameters:
  weight: {value: 552.5 pA, description: The peak current of a synapse within a cluster.}
  wiring: {value: alike, choices: [alike, different], description: Whether all clusters have the same wiring.}
  wiring_seed: {value: 1, description: Picks the wirings.}
  release: {value: 0.5, description: The probability that a synapse within a cluster passes a spike.}
  tau:
  loop: 5 ms
  latency: {value: 3.1 * loop + 4 * hop, description: From the deciding cluster's last spike to the response.}
parts:
  cluster: {use: parts/cluster.yaml, parameters: {weight: weight, release: release}, copies: m, wiring: wiring}
populations:
  start: {times: [cluster.input_end]}
  memory: {refractory: loop * pace}
projections:
  - {name: feedback, enabled: false}
  - {name: cluster_to_memory, from: cluster.neurons, to: memory, by_copy: true, connect: all-to-all,
     weight: 3 * kick, delay: hop}
run:
  duration: 10 s
  trials: 250
  wiring_seed: wiring_seed
  stop: [{spike: offset, wait: 20 ms}]
record: {trials: 1}
measures:
  response: {first_spike: offset, origin: cluster.input_end}
  lifetime: {last_spike: cluster.neurons, each_copy: true, origin: cluster.input_end, silence: 20 ms}
compare:
  mean:
  cv:
  survival_curves:
    claim: The clusters' measured survival curves predict the mean response to within 5%.
    measure: response
    statistic: mean
    theory: {model: poisson-binomial, n: n, lifetimes: lifetime, latency: latency}
    tolerance: 5%
    rival: &no_plateau
      name: equation 2 with no plateau
      theory: &alone {model: bugmann-clusters, n: n, lifetimes: lifetime, latency: latency}
  equation_2:
    claim: So does equation 2, with the tail's time constant, once the plateau is added to the latency.
    measure: response
    statistic: mean
    theory: &with_plateau {<<: *alone, after: 200 ms}
    tolerance: 5%
    rival: *no_plateau
  equation_2_alone:
    claim: Equation 2 with no plateau is off by more than 8%.
    measure: response
    statistic: mean
    theory: *alone
    tolerance: 8%
    expect: differs
    rival: {name: equation 2 with the plateau, theory: *with_plateau}
figures:
  response:
    title: The share of trials in which a timer made of clusters has not yet fired
    survival: response
    theory: [survival_curves, equation_2, equation_2_alone]
    x_label: time since the input was removed
quick: {trials: 5, parameters: {m: 12, n: 4}}
