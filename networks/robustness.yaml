# Every delay, every weight or every constant of a neuron gets a random factor of its own, within `level` of 1. Each trial
# draws new factors, so a share of trials is a share of circuits. Miall's timer stores and recalls with the same factors.
format: 1
description: Where each timer breaks, as its delays, its weights or its neurons stray further from their values.
parameters:
  timer: {value: Bugmann, choices: [lattice, Bugmann, Miall, SRT], description: lattice is Bugmann's idealised timer.}
  kind: {value: delay, choices: [delay, weight, neuron], description: What is perturbed.}
  level: {value: 10%, description: By how much at most.}
  interval: 1 s
  tau: "interval / sum(1 / range(15, 70, 1))"
  beats: timer == 'Miall'
  storing: false
parts:
  lattice: {use: bugmann/timer.yaml, enabled: timer == 'lattice', parameters: {tau: tau}}
  bugmann: {use: bugmann/asynchronous.yaml, enabled: timer == 'Bugmann', parameters: {tau: tau}}
  miall: {use: miall/beat.yaml, enabled: beats, parameters: {interval: interval, storing: storing}}
  srt: {use: simen/parts/timer.yaml, enabled: timer == 'SRT', parameters: {interval: interval}}
learning:
  hebb:
    {rule: hebbian, enabled: beats, projection: miall.beats, teacher: miall.teacher, window: miall.window, weight: miall.weight}
schedule:
  wiring: different
  blocks:
    - {trials: beats, set: {storing: true}}
    - trials: 1
sweep:
  timer: [lattice, Bugmann, Miall, SRT]
  kind: [delay, weight, neuron]
  level: [2%, 5%, 10%, 20%, 40%, 80%]
run:
  duration: if(storing, interval + miall.window, 1.4 * interval)
  trials: 40
  perturb:
    delay: if(kind == 'delay', level, 0)
    weight: if(kind == 'weight', level, 0)
    neuron: if(kind == 'neuron', level, 0)
  stop: [{spike: &outputs [lattice.offset, bugmann.offset, miall.output, srt.trigger.output.cell]}]
measures:
  response: {first_spike: *outputs}
  on_time: response > interval * 2 / 3 and response < interval * 4 / 3
compare:
  holds:
    claim: With delays off by up to 10%, weights by 5% or neurons by 2%, at least 70% of responses are on time.
    enabled: timer != 'lattice' and level <= if(kind == 'delay', 10%, if(kind == 'weight', 5%, 2%))
    measure: on_time
    where: not storing
    at_least: 0.7
    rival: {name: the idealised lattice, enabled: timer == 'lattice' and kind == 'delay' and level <= 10%}
  lattice:
    claim: The idealised lattice does not survive any spread of its delays.
    enabled: timer == 'lattice' and kind == 'delay'
    measure: on_time
    at_most: 0.1
    rival: {name: the asynchronous timer, enabled: timer == 'Bugmann' and kind == 'delay'}
figures:
  robustness:
    title: Where each timer breaks
    footnote: A response is on time if it is within a third of the interval. Only Miall's storing trials are left out.
    curve: on_time
    where: not storing
    x: level
    log: x
    x_label: largest relative change
    y_label: share on time
    series: timer
    panels: kind
    columns: 3
    theory: none
quick: {trials: 8, sweep: {kind: [delay], level: [10%]}}
