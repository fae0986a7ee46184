# The three timers, each as its own file defines it, on the same intervals. Bugmann's and the ramp timer are set to the
# interval by a parameter. Miall's stores it in a trial before, which is not counted. Miall's paper has no noise, so that
# timer also runs with a common change of clock speed, whose size is our choice.
format: 1
description: The Bugmann, Miall and ramp-and-trigger timers compared in accuracy, spread, lapses and spikes spent.
parameters:
  timer: {value: Bugmann, choices: [Bugmann, Miall, noisy-Miall, SRT]}
  interval: 4 s
  beats: timer == 'Miall' or timer == 'noisy-Miall'
  storing: false
  latency: {value: "if(timer == 'Bugmann', 67 ms, if(timer == 'SRT', 190 ms, 0 ms))", description: Of the circuit.}
parts:
  bugmann:
    use: bugmann/asynchronous.yaml
    enabled: timer == 'Bugmann'
    # Its units fire at 50 Hz, which gives a latency of 67 ms.
    parameters: {loop: 20 ms, tau: "(interval - 67 ms) / sum(1 / range(15, 70, 1))"}
  miall:
    use: miall/beat.yaml
    enabled: beats
    parameters: {interval: interval, storing: storing, speed_sd: "if(timer == 'Miall', 0, 7%)"}
  srt:
    use: simen/parts/timer.yaml
    enabled: timer == 'SRT'
    parameters: {interval: interval}
learning:
  hebb:
    {rule: hebbian, enabled: beats, projection: miall.beats, teacher: miall.teacher, window: miall.window, weight: miall.weight}
schedule:
  wiring: if(beats, 'different', 'alike')
  blocks:
    - {trials: beats, set: {storing: true}}
    - trials: 1
sweep:
  timer: [Bugmann, Miall, noisy-Miall, SRT]
  interval: [1 s, 2 s, 4 s, 8 s, 16 s]
run:
  duration: if(storing, interval + miall.window, 2 * interval)
  # A median needs more trials where the responses scatter more, and where the ramp timer is 3% early. Miall's timer
  # needs them for its share of lapses.
  trials: if(timer == 'Bugmann', 500, if(timer == 'Miall', 250, if(timer == 'SRT' and interval < 2 s, 400, 170)))
  stop: [{spike: &outputs [bugmann.offset, miall.output, srt.trigger.output.cell]}]
measures:
  response: {first_spike: *outputs}
  spikes: {count: all}
  timed: not storing and response > 0.66 * interval and response < 1.5 * interval
  # Miall's timer sometimes fires at half the interval, or not at all. Shares and medians count such lapses too.
  error: if(response > 2 * interval - 1 ms, 1, abs(response / interval - 1))
compare:
  accuracy:
    claim: Each timer's median response is within 5% of the interval.
    measure: response / interval
    where: not storing
    statistic: median
    equals: 1
    tolerance: 5%
    rival: {name: timers that do not allow for their latency, equals: 1 + latency / interval}
  scalar:
    claim: With noise, each timer's median error is between 3.5% and 13% of the interval, from 1 to 16 s.
    enabled: timer != 'Miall'
    measure: error
    where: not storing
    statistic: median
    between: [0.035, 0.13]
    rival: {name: a Poisson clock that is as precise at 4 s, measure: error * sqrt(4 s / interval)}
  exact:
    claim: Without noise, the median error of Miall's timer is under 5 ms at every interval.
    enabled: timer == 'Miall'
    measure: error * interval
    where: not storing
    statistic: median
    at_most: 5 ms
    rival: {name: a response anywhere within one burst of the stored time, equals: 7 ms}
figures:
  three-timers:
    title: Three timers on the same intervals
    footnote: >-
      Only Miall's storing trials are left out. Every other trial counts in every panel, and one with no response counts as
      an error of the whole interval. A lapse is a response before 0.66 or after 1.5 intervals, or none.
    where: not storing
    x: interval
    log: x
    series: timer
    panels: measure
    columns: 3
    theory: none
    curve:
      - {measure: response / interval, statistic: median, y_label: median response / interval}
      - {measure: error * interval, statistic: median, y_label: median error}
      - {measure: error, statistic: median, y_label: median error / interval}
      - {measure: error <= 0.1, y_label: share within 10%}
      - {measure: not timed, y_label: share of lapses}
      - {measure: spikes, y_label: spikes spent}
quick: {trials: 12, sweep: {interval: [1 s, 2 s]}}
