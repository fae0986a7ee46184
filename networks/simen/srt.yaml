format: 1
extends: parts/timer.yaml
run:
  duration: 3 * interval
  trials: 300
  stop: [{spike: trigger.output.cell, wait: 1 s}]
sweep: {interval: [2 s, 4 s, 8 s, 16 s]}
record: {rates: [{population: start.e, bin: 50 ms}, {population: clock.e, bin: 50 ms}, {population: ramp.e, bin: 50 ms}, {population: trigger.e, bin: 50 ms}], trials: 1}
compare:
  m: {measure: response / interval, statistic: [mean, cv], between: [0, 2]}
figures:
  a: {time_course: [{rate: start.e}, {rate: clock.e}, {rate: ramp.e}, {rate: trigger.e}], panels: interval}
