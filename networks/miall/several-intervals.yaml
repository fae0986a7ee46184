# Miall (1989), figure 5 and section 3.6. Each teaching spike adds the pacemakers that are active then.
format: 1
extends: parts/measured.yaml
description: Up to four intervals are stored together (figure 5).
parameters:
  interval: 3.5 s
  stored: {value: 4, description: How many intervals are stored.}
  times: {value: [interval, 2 s, 2.7 s, 2.2 s], description: In the order in which they are added.}
  taught: if(stored == 1, [times[0]], if(stored == 2, [times[0], times[1]], if(stored == 3, [times[0], times[1], times[2]], times)))
sweep: {stored: [1, 2, 3, 4]}
run: {trials: 60}
record: {spikes: [output]}
compare:
  crowding:
    claim: Specificity falls with each interval that is added, by at least 0.45 in all.
    measure: specificity
    where: not storing
    across: {falling: stored, by: 0.45}
    rival: {name: intervals that do not disturb each other, versus: {at: {stored: 1}}}
figures:
  input:
    title: Input to the output neuron during recall (figure 5)
    time_course: [{trace: output, variable: i_exc}]
    trials: [1]
    panels: stored
    columns: 1
    x_lines: taught
    y_range: [0 pA, 120 * weight]
quick: {trials: 6, sweep: {stored: [1, 4]}}
