# Bugmann (1998), figure 2, has a tail of 4 s. The weight is calibrated to that for this wiring, so it is not claimed.
format: 1
extends: cluster.yaml
description: With synapses 1.3% stronger, the cluster has the 4 s tail of figure 2.
parameters: {weight: 559.45 pA}
run: {duration: cluster.input_end + 20 s, trials: 600}
record:
compare:
  # With so long a tail, even equation 1 has 99% of clusters outlive the plateau.
  plateau:
  tail:
    claim: After the plateau, the survivors die at a constant rate.
    measure: lifetime
    theory: {model: exponential-tail, lifetimes: lifetime, after: tail_start}
    tolerance: 0.11
    rival:
      name: clusters that wear out, with a CV of 0.4
      theory: {model: gamma, mean: {mean: lifetime}, cv: 0.4}
figures:
  activity:
quick: {trials: 100, parameters: {weight: 555 pA}}
