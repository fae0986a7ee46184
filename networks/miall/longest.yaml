# Miall (1989), section 3.2, leaves this open. An interval cannot be stored if the selected pacemakers all coincide at
# some earlier time too. The longer it is, the more chances they have; each further pacemaker divides those by 1/p.
format: 1
extends: parts/measured.yaml
description: The longest interval that can be stored, against the number of pacemakers.
parameters: {burst_rate: 250 Hz}
sweep:
  pacemakers: [30, 45, 60]
  interval: [1 s, 4 s, 16 s, 64 s]
run: {trials: 200}
record: {spikes: [output], samples: }
measures:
  unambiguous: peak > rival
  cosine_unambiguous: cosine_specificity > 1
compare:
  longer:
    claim: With 30 pacemakers, the share of subjects who can store the interval falls by at least 0.2.
    enabled: pacemakers <= 30
    measure: unambiguous
    where: not storing
    across: {falling: interval, by: 0.2}
    rival: {name: no limit to the interval, equals: 0.67}
  larger:
    claim: Twice as many pacemakers raise that share by at least 0.12.
    measure: unambiguous
    where: not storing
    across: {rising: pacemakers, by: 0.12}
    rival: {name: a small population that does as well as a large one, equals: 0.95}
figures:
  longest:
    title: Subjects in whom the stored time has the highest input
    where: not storing
    x: interval
    panels: pacemakers
    y_label: share of subjects
    curve:
      - {measure: unambiguous, label: spikes}
      - {measure: cosine_unambiguous, label: cosines}
    y_lines: 0.9
quick: {trials: 10, sweep: {pacemakers: [30, 45], interval: [1 s, 4 s]}}
