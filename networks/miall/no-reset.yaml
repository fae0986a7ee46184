# Miall (1989), end of section 2. While storing, the pacemakers run freely from random phases, and those that are active
# at both ends of the interval are selected: a share p^2 in place of p. Recall starts with a reset as before.
format: 1
extends: parts/measured.yaml
description: Selection without a reset needs about 1/p times as many pacemakers.
parameters:
  interval: 1.5 s
  onset: {value: 10 ms, description: When the stored interval starts.}
  threshold: 0.85 * gain * beta * pacemakers * p^2
populations:
  start: {times: "if(storing, [], [0 ms])"}
  teacher: {times: "if(storing, [onset, onset + interval], [])"}
learning:
  hebb: {rule: hebbian, projection: beats, teacher: teacher, window: window, weight: weight, select: always-active}
sweep: {pacemakers: [250, 500, 1000, 2000, 4000]}
run:
  duration: onset + interval + 100 ms
  trials: 40
record: {spikes: [output]}
measures:
  cosine_selected:
    predict: selected
    theory: &cosines
      model: miall-timer
      frequencies: {drawn: frequency, of: pacemaker}
      phases: {drawn: phase, of: pacemaker}
      onset: onset
      alpha: alpha
      interval: interval
      hold: hold
  cosine_specificity: {predict: specificity, theory: *cosines}
compare:
  count:
    claim: The spikes select as many pacemakers as the cosines of the same frequencies and phases.
    measure: hebb_selected - cosine_selected
    where: not storing
    equals: 0
    tolerance: 1 + 0.03 * pacemakers * p^2
    rival:
      name: a rule that selects any burst that overlaps its window
      equals: pacemakers * ((p + window * 10 Hz)^2 - p^2)
quick: {trials: 6, sweep: {pacemakers: [250, 1000]}}
