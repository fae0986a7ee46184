format: 1
extends: lifetime-weight.yaml
description: Twelve clusters that differ only in their wiring have survival curves of one shape, but not of one time scale.
run: {trials: 1400}
sweep: {wiring_seed: range(1, 12, 1)}
compare:
  longer:
  plateau:
    claim: Every wiring outlasts its input by a minimum time, the plateau of figure 2.
    measure: lifetime
    statistic: {survival: 50 ms}
    at_least: 0.99
    rival: {name: "equation 1, with no plateau", theory: {model: exponential, tau: {mean: lifetime}}}
  tail:
    claim: In every wiring the survivors then die at a constant rate.
    measure: lifetime
    theory: {model: exponential-tail, lifetimes: lifetime, after: tail_start}
    tolerance: 0.1
    rival: {name: "equation 1, with a constant rate from the start", theory: {model: exponential, tau: {mean: lifetime}}}
  wiring:
    claim: The median lifetime is not the same for all wirings, even to within a factor of 1.5 (0.41 in its logarithm).
    measure: log(lifetime / 1 ms)      # the error of a median grows with it, but that of its logarithm does not
    statistic: median
    across: {constant: wiring_seed, tolerance: log(1.5)}
    expect: differs
    rival: {name: a lifetime that the wiring does not affect, equals: log(300)}
figures:
  time_constant:
    title: The time constant of the tail in each wiring
    curve: lifetime
    statistic: {tail_tau: tail_start}
    theory: none
quick: {trials: 20, sweep: {wiring_seed: [1, 2]}}
