# The peak procedure, in trials without reward. One timer starts a run of fast responding before the fixed interval, and
# another stops it afterwards. This arrangement is ours. The two timers share no noise, so starts and stops are
# uncorrelated, whereas in animals they are positively correlated.
format: 1
description: The peak procedure with any of the timers. One starts the responding and another stops it.
parameters:
  timer: {value: Bugmann, choices: [Bugmann, Asynchronous, Miall, SRT]}
  interval: {value: 4 s, description: The fixed interval.}
  start_share: {value: 0.6, description: The share of the interval that the first timer is set to.}
  stop_share: {value: 1.4, description: The share that the second is set to.}
  high_rate: {value: 8 Hz, description: Of responses within the run.}
  low_rate: {value: 0.2 Hz, description: Of responses outside it.}
  m: {value: 70, description: Bugmann's memory units.}
  n: {value: 15, description: How many of them keep the threshold unit firing.}
  z: {value: 300, description: The net clock pulses that take the ramp of the SRT timer to its threshold.}
  speed_sd: {value: 7%, description: The SD of the clock speed of Miall's pacemakers between trials.}
  stores: timer == 'Miall'
  storing: false
parts:
  starter:
    use: parts/any-timer.yaml
    parameters: &timer
      {timer: timer, interval: start_share * interval, storing: storing, m: m, n: n, z: z, speed_sd: speed_sd}
  stopper:
    use: parts/any-timer.yaml
    parameters: {<<: *timer, interval: stop_share * interval}
populations:
  # Each spike is a response. The cell has no leak, so its rate stays where the timers put it.
  lever: {model: stochastic, size: 1, activation: linear, tau_m: inf, max_rate: high_rate, x_init: low_rate / high_rate}
projections:
  - &switch {name: switch_on, from: starter.done, to: lever, connect: all-to-all, weight: 1, delay: 1 ms}
  - {<<: *switch, name: switch_off, from: stopper.done, weight: -1}
learning:
  start_rule: &hebb
    rule: hebbian
    enabled: stores
    projection: starter.miall.beats
    teacher: starter.miall.teacher
    window: starter.miall.window
    weight: starter.miall.weight
  stop_rule: {<<: *hebb, projection: stopper.miall.beats, teacher: stopper.miall.teacher}
schedule:
  wiring: if(stores, 'different', 'alike')
  blocks:
    - {trials: stores, set: {storing: true}}
    - trials: 1
run:
  duration: if(storing, stop_share * interval + stopper.miall.window, 3 * interval)
  trials: if(timer == 'Bugmann', 1000, 100)
sweep: {interval: [4 s, 8 s]}
record: {spikes: [lever], rates: [{population: lever, bin: interval / 10}]}
measures:
  start: {first_spike: starter.done}
  stop: {first_spike: stopper.done}
  peak_rate: {rate: lever, from: 0.9 * interval, to: 1.1 * interval}
  late_rate: {rate: lever, from: 2.5 * interval}
compare:
  peak:
    claim: Around the fixed interval, responding is within 15% of the high rate.
    measure: peak_rate
    where: not storing
    equals: high_rate
    tolerance: 15%
    rival: {name: a run that misses the interval in one trial of four, equals: 0.75 * high_rate}
  late:
    claim: Late in the trial, it has fallen below a fifth of that.
    measure: late_rate
    where: not storing
    at_most: high_rate / 5
    rival: {name: a run that never stops in one trial of four, equals: high_rate / 4}
  scalar:
    claim: Stop times have the same CV at every interval, to within 12%.
    measure: stop
    where: not storing
    statistic: cv
    across: {constant: interval, tolerance: 12%}
    rival: {name: a Poisson clock of fixed rate, equals: 0.145 * sqrt(4 s / interval)}
quick: {trials: 100}
