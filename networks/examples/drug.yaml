# The drug is our own model: it scales release at the synapses that make the clock's pulses, and so the clock's speed.
# The ramp keeps what it had counted, and covers the rest of the interval at the new speed.
format: 1
extends: ../simen/parts/timer.yaml
description: A drug changes the speed of the SRT clock in mid-trial, and rescales only the time that is left.
parameters:
  speed: {value: 1.5, description: The clock's speed under the drug.}
  onset: {value: 2 s, description: When the drug takes effect.}
interventions:
  - {at: onset, projection: [clock.pick_excitation, clock.pick_inhibition], scale: {release: speed}}
run:
  duration: 3 * interval
  trials: 200
  stop: [{spike: trigger.output.cell, wait: 100 ms}]
sweep: {speed: [0.7, 1, 1.5]}
compare:
  mean:
    claim: The mean response is within 5% of onset + (interval - onset) / speed.
    measure: response
    equals: onset + (interval - onset) / speed
    tolerance: 5%
    rival: {name: a drug that rescales the whole interval, equals: interval / speed}
figures:
  ramp:
    title: The ramp changes its slope when the drug takes effect
    time_course:
      - {rate: ramp.e, label: ramp, y_lines: {threshold: threshold * ramp.top_rate}}
    series: speed
    x_lines: {drug: onset}
  response: {title: The mean response against the speed of the clock, curve: response}
quick: {trials: 10, sweep: {speed: [0.7, 1.5]}}
