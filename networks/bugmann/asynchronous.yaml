# Bugmann (1998), figure 1, from neurons with alpha currents and probabilistic synapses. Each memory unit keeps itself
# firing at its own pace until its feedback fails. The threshold unit fires while at least n of them are left, and
# layer 3 bursts when it stops. No two spikes have to coincide, and no two delays have to match.
# The paper gives no membrane constants, loop time or circuit for layer 3: those below are ours.
format: 1
description: Memory units fire out of step and die at random, and the timer answers when fewer than n of the m are left.
parameters:
  m: {value: 70, description: Memory units.}
  n: {value: 15, description: How many of them keep the threshold unit firing.}
  tau: {value: 500 ms, description: The time constant of a memory unit's survival.}
  loop: {value: "min(5 ms, tau / 20)", description: The mean time between a unit's spikes. It scales every neuron.}
  release: {value: exp(-loop / tau), description: The probability that a unit survives that long (equation 1).}
  sites: {value: 4, description: Synapses from a memory unit to the threshold unit.}
  reliability: {value: 0.95, description: The release probability of the synapses between layers.}
  hop: {value: "min(1 ms, loop / 5)", description: The delay from one neuron to the next.}
  burst_interval: {value: 0.4 * loop, description: About the time between the three spikes of the response.}
  # In loops: 0.2 for the units to start, 2 for the threshold unit's current to follow them, and about 1 for the rebound.
  latency: {value: 3.2 * loop + 3 * hop, description: How much later than equation 2 the response comes.}
  pace: {value: "0.8 + 0.4 * mod(0.5 + 0.618034 * range(0, m - 1, 1), 1)", description: Each unit's period in loops.}
  charge: {value: 250 pF * 15 mV, description: What takes a neuron from rest to threshold.}
  # This current fires a memory unit in a fifth of a loop, and would still fire it if it were 30% weaker.
  kick: charge / (0.5677 * e * loop / 10)
  rheobase: {value: charge / (loop / 2), description: The steady current above which the threshold unit fires.}
populations:
  start: {model: spike-source, times: [0 ms]}
  # A unit is refractory for over half of its period, so a second cue cannot leave two spikes going round.
  memory: &neuron
    model: lif
    size: m
    synapse: alpha
    c_m: 250 pF
    v_rest: -70 mV
    v_threshold: -55 mV
    tau_m: 2 * loop
    tau_exc: loop / 10
    refractory: 0.6 * loop * pace
  # Its synapses are slow, so each living unit gives it an almost steady current. That must overcome a holding current,
  # which alone keeps it at -70 mV. It is reset to just below threshold, and so fires fast even with little to spare.
  threshold: {<<: *neuron, size: 1, tau_m: loop / 2, tau_exc: loop, refractory: 0.8 * loop,
              v_rest: -55.5 mV, v_init: -70 mV, current: -14.5 / 15 * rheobase}
  # It gets slow excitation and stronger, fast inhibition. When both stop, the excitation outlasts the inhibition.
  rebound: {<<: *neuron, size: 1, v_threshold: -65 mV, tau_m: loop / 5, tau_exc: 2 * loop, tau_inh: 0.4 * loop,
            refractory: 20 * loop}
  offset: {<<: *neuron, size: 1, tau_m: loop, tau_exc: burst_interval / 2, refractory: 0.9 * burst_interval}
projections:
  - {name: start_to_memory, from: start, to: memory, connect: all-to-all, weight: kick, delay: 0 ms}
  - {name: start_to_threshold, from: start, to: threshold, connect: all-to-all, weight: 3 * rheobase, delay: hop}
  - {name: feedback, from: memory, to: memory, connect: one-to-one, weight: kick,
     delay: "loop * (pace[i] - 0.2)", release: "release ^ pace[i]"}
  # n - 0.5 units supply the rheobase. A slower unit has stronger synapses, so that all count the same.
  - {name: memory_to_threshold, from: memory, to: threshold, connect: {outdegree: sites}, release: reliability,
     weight: "rheobase / (n - 0.5) * pace[i] / (e * sites * reliability)", delay: hop}
  - &forward {name: excite_rebound, from: threshold, to: rebound, connect: {outdegree: 10}, release: reliability,
     weight: 0.5 * rheobase / (10 * reliability), delay: hop}
  - {<<: *forward, name: inhibit_rebound, weight: -8 * rheobase / (10 * reliability)}
  # Any weight from about half of this to twice it gives three spikes.
  - {<<: *forward, name: burst, from: rebound, to: offset, weight: 26 * charge / burst_interval / (10 * reliability)}
run:
  duration: tau * (log(m) + 30) + 20 * loop      # all units have died by then, but for once in 10^13 trials
  trials: 1000
  stop: [{spike: offset, wait: 2 * loop}]
record: {spikes: [memory, threshold, rebound, offset], trials: 3}
measures:
  response: {first_spike: offset}
compare:
  # These limits leave room for --perturb. An n that is off by one is within them; discrimination.yaml excludes that.
  mean:
    claim: The mean response is within 5% of equation 2 plus the latency.
    measure: response
    statistic: mean
    theory: &equation_2 {model: bugmann-timer, m: m, n: n, tau: tau, latency: latency}
    tolerance: 5%
    rival: {name: feedback that fails a tenth less often, theory: {<<: *equation_2, tau: tau / 0.9}}
  cv:
    claim: Its CV is within 15% of that of equation 2.
    measure: response
    statistic: cv
    theory: *equation_2
    tolerance: 15%
    rival: {name: units that die in pairs, theory: {<<: *equation_2, m: ceil(m / 2), n: ceil(n / 2)}}
figures:
  response:
    title: Response times of the spiking timer against equation 2
    histogram: response
    theory: mean
    x_label: response time
  activity:
    title: One trial, in which units die one by one until layer 3 answers
    time_course: [raster: memory, raster: [threshold, rebound, offset]]
quick: {trials: 100}
