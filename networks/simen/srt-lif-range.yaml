# Each trial draws its own wiring, so the spread is that of trials and circuits together. Nothing is tuned again for the
# smaller ramps. Their neurons have fewer inputs, a fifth of the population, and so differ more from each other.
format: 1
extends: srt-lif.yaml
description: The range of intervals that the integrate-and-fire timer covers, against the size of its ramp.
run:
  duration: 2 * interval
  trials: if(cells == 200 and interval >= 1 s and interval <= 4 s, 32, 20)
  rewire_each_trial: true
  stop: [{spike: output}]
sweep:
  cells: [50, 100, 200]
  interval: [0.5 s, 1 s, 2 s, 4 s, 8 s]
record:
compare:
  cv:
  mean:
    claim: With 200 neurons of each kind, the mean over wirings is within 10% of the target from 1 to 4 s.
    enabled: cells == 200 and interval >= 1 s and interval <= 4 s
    measure: response
    equals: interval
    tolerance: 10%
    rival: {name: a clock that does not allow for the latency, equals: interval + latency}
figures:
  time_courses:
  range:
    title: The range of the timer against the size of its ramp
    x: interval
    series: cells
    panels: measure
    theory: none
    curve:
      - {measure: response / interval, statistic: median, y_label: median response / interval}
      - {measure: response / interval, statistic: {share_between: [0.75, 1.25]}, y_label: share within 25%}
quick: {trials: 8, sweep: {cells: [200], interval: [1 s]}}
