# Bugmann (1998), figure 1, idealised. Each memory unit stays active by exciting itself through an unreliable synapse.
# The threshold unit fires while at least n of them do, and the offset detector bursts when it stops.
# All units fire at the same instants, on a lattice of whole loops. That gives the circuit an exact law, but it needs
# its delays to tie exactly: if the feedback is 1 ns late, it answers at once. asynchronous.yaml needs no ties.
# The paper gives no membrane constants, loop time or detector circuit: those below are ours.
format: 1
description: The idealised lattice, in which all memory units fire in step. It has an exact law, and needs exact delays.
parameters:
  m: {value: 70, description: Memory units.}
  n: {value: 15, description: How many of them keep the threshold unit firing.}
  tau: {value: 500 ms, description: The time constant of a memory unit's survival.}
  loop: {value: 5 ms, description: The time round a unit's feedback loop.}
  release: {value: exp(-loop / tau), description: The probability that a unit survives a loop (equation 1).}
  hop: {value: "min(1 ms, loop / 5)", description: The delay from one layer to the next.}
  latency: {value: 2 * hop, description: From the loop in which too few units fire to the response.}
  burst_interval: {value: hop / 2, description: Between the three spikes of the response.}
populations:
  start: {model: spike-source, times: [0 ms]}
  # The membranes are fast, so that nothing is left of one loop's input at the next.
  memory: &unit
    {model: lif, size: m, synapse: delta, tau_m: loop / 20, v_rest: -70 mV, v_threshold: -55 mV, refractory: hop / 4}
  threshold: {<<: *unit, size: 1}
  offset: {<<: *unit, size: 1}
projections:
  - {name: start_to_memory, from: start, to: memory, connect: all-to-all, weight: 20 mV, delay: 0 ms}
  - {name: feedback, from: memory, to: memory, connect: one-to-one, weight: 20 mV, delay: loop, release: release}
  - {name: memory_to_threshold, from: memory, to: threshold, connect: all-to-all, weight: 15 mV / (n - 0.5), delay: hop}
  # Each spike of the threshold unit prepares a burst for one loop later, and vetoes the burst of the one before.
  - {name: burst_1, from: threshold, to: offset, connect: all-to-all, weight: 20 mV, delay: hop + loop}
  - {name: burst_2, from: threshold, to: offset, connect: all-to-all, weight: 20 mV, delay: hop + loop + burst_interval}
  - {name: burst_3, from: threshold, to: offset, connect: all-to-all,
     weight: 20 mV, delay: hop + loop + 2 * burst_interval}
  - {name: veto_1, from: threshold, to: offset, connect: all-to-all, weight: -20 mV, delay: hop}
  - {name: veto_2, from: threshold, to: offset, connect: all-to-all, weight: -20 mV, delay: hop + burst_interval}
  - {name: veto_3, from: threshold, to: offset, connect: all-to-all, weight: -20 mV, delay: hop + 2 * burst_interval}
run:
  duration: tau * (log(m) + 30) + 4 * loop      # all units have died by then, but for once in 10^13 trials
  trials: 5000
  stop: [{spike: offset, wait: loop}]
record: {spikes: [memory, threshold, offset], trials: 3}
measures:
  response: {first_spike: offset}
compare:
  law:
    claim: Response times follow equation 2, on the lattice of the feedback loop.
    kind: exact
    measure: response
    statistic: [distribution, mean, sd, skewness]
    resolution: {skewness: 0.4}      # 0.1 would take some 40,000 trials; a normal law is further off than this
    theory: {model: bugmann-timer, m: m, n: n, tau: tau, loop: loop, latency: latency}
    rival:
      name: a threshold unit that needs more than n inputs, as the paper's text has it
      theory: {model: bugmann-timer, m: m, n: min(n + 1, m), tau: tau, loop: loop, latency: latency}
figures:
  response: {title: Response times of the spiking timer against equation 2, histogram: response, x_label: response time}
  activity:
    title: One trial, in which units die one by one until the offset detector answers
    time_course: [raster: memory, raster: [threshold, offset]]
quick: {trials: 300}
