# Miall (1989), sections 2 and 3. A start cue resets the pacemakers. On the storing trial a teaching spike ends the
# interval, and the pacemakers that are active then get a synapse onto the output. On the recall trial they next fire
# together when the interval has passed again.
# Below 0.6 s, most of them also coincide a cycle early. There the timer uses the inhibition of section 3.5 too: the
# pacemakers that are silent at the teaching spike get an inhibitory synapse. That works at any interval.
# The paper has no spikes: the burst rate, the output's membrane and the hold-off circuit are ours.
format: 1
description: Pacemakers store an interval in one trial, and recall it as the time at which they next coincide.
parameters:
  interval: {value: 3 s, description: The interval to store.}
  pacemakers: {value: 500, description: How many there are.}
  alpha: {value: 0.9, description: A pacemaker bursts while the cosine of its phase exceeds this.}
  frequency: {value: "truncated_normal(10 Hz, 1.6 Hz, 5 Hz, 15 Hz)", description: Drawn once for each subject.}
  burst_rate: {value: 500 Hz, description: The rate of spikes within a burst.}
  jitter: {value: 0, description: The relative SD of each period.}
  drift: {value: 0, description: The relative SD of each pacemaker's slow drift.}
  speed_sd: {value: 0, description: The relative SD of a change of speed common to a trial.}
  p: {value: acos(alpha) / pi, description: The share of the time that a pacemaker is active.}
  window: {value: "min(1 / burst_rate, p / 10 Hz)", description: An active pacemaker fires once in this time.}
  tau: {value: window, description: The time constant of the output's synapses and of its membrane.}
  gain: {value: 1 - 2 / 3 * tau * 10 Hz / p, description: About what they leave of a peak that lasts for a burst.}
  beta: {value: 0.75, description: The threshold over the number expected to be selected (section 3.4).}
  threshold: {value: gain * beta * pacemakers * p, description: How many active pacemakers make the output fire.}
  hold: {value: 150 ms, description: How long the output is held off after the start.}
  weight: {value: 100 pA, description: Of a selected synapse.}
  with_inhibition:
    value: interval < 0.6 s and 3 * window < p / 10 Hz      # it needs bursts of several spikes
    description: Whether the pacemakers that are not selected come to inhibit the output.
  storing: {value: false, description: The schedule sets this.}
populations:
  start: {model: spike-source, times: [0 ms]}
  teacher: {model: spike-source, times: "if(storing, [interval], [])"}
  pacemaker:
    model: pacemaker
    size: pacemakers
    frequency: frequency
    phase: uniform(0, 1)
    alpha: alpha
    burst_rate: burst_rate
    jitter: jitter
    drift: drift
    speed_sd: speed_sd
  # The start cue's current decays to this neuron's rheobase, 10 pA, in the time `hold`. Until then it fires.
  holder:
    {model: lif, size: 1, synapse: exponential, tau_exc: hold / 10, c_m: 0.15 pF, tau_m: 0.1 ms, v_rest: -70 mV, v_threshold: -63.33 mV, refractory: window / 2}
  # Each active pacemaker holds the voltage 0.25 mV above rest, on average.
  output:
    model: lif
    size: 1
    synapse: exponential
    tau_exc: tau
    tau_m: tau
    c_m: weight * tau^2 / (window * 0.25 mV)
    v_rest: -70 mV
    v_threshold: -70 mV + threshold * 0.25 mV
    refractory: 20 ms
projections:
  - {name: reset, from: start, to: pacemaker, connect: all-to-all, weight: 1, delay: 0 ms}
  - {name: beats, from: pacemaker, to: output, connect: all-to-all, weight: 0 pA, delay: 0.5 ms}
  # Every pacemaker is in phase at the reset, and many still are a cycle later. The holder outweighs them all.
  - {name: start_to_holder, from: start, to: holder, connect: all-to-all, weight: 10 pA * exp(10), delay: 0 ms}
  - {name: holder_to_output, from: holder, to: output, connect: all-to-all, weight: -weight * pacemakers, delay: 0 ms}
learning:
  # Inhibition lowers the stored peak too, so the selected pacemakers then get more weight. We tuned both factors.
  hebb:
    rule: hebbian
    projection: beats
    teacher: teacher
    window: window
    weight: if(with_inhibition, 2.5, 1) * weight
    baseline: if(with_inhibition, -5, 0) * weight
    decay: with_inhibition
schedule:
  wiring: different
  blocks:
    - set: {storing: true}
    - set: {storing: false}
run:
  duration: if(storing, interval + window, (1.1 + 7 * speed_sd) * interval + 100 ms)
  trials: 400
record:
  spikes: [teacher, pacemaker, holder, output]
  samples: [{population: output, variables: [v, i_exc], every: max(1 ms, interval / 5000)}]
  trials: 2
measures:
  response: {first_spike: output}
compare:
  recall:
    claim: The first output spike is within 25 ms of the stored interval for at least 90% of subjects.
    measure: response - interval
    where: not storing
    statistic: {share_between: [-25 ms, 25 ms]}
    at_least: 0.9
    rival:
      name: the smallest population that section 3.3 advises, 20 / p
      network: {parameters: {pacemakers: round(20 / p), interval: 1 s}, sweep: , run: {trials: 200}}
  count:
    claim: As many pacemakers are selected as in the cosine model.
    measure: hebb_selected
    where: storing
    statistic: mean
    theory: {model: miall-timer, interval: interval, pacemakers: pacemakers, alpha: alpha, value: selected,
             populations: "if(interval < 0.6 s, 2000, 200)"}
    tolerance: 5%
    rival: {name: a rule that selects any burst that overlaps its window, equals: pacemakers * (p + window * 10 Hz)}
figures:
  recall:
    title: One subject recalls the interval
    time_course:
      - {trace: output, variable: i_exc}
      - raster: [holder, output]
    trials: [1]
    x_lines: {stored: interval}
quick: {trials: 20}
