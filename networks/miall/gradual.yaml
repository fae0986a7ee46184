# Miall (1989), section 3.7. Every synapse starts at half strength. Each presentation moves the selected ones towards
# full strength and the others towards zero, and is followed by a recall. The start and the rate are ours.
format: 1
extends: parts/measured.yaml
description: With gradual weights, specificity is poor until the unselected synapses are weak.
parameters:
  pacemakers: 250
  interval: 1.5 s
  rate: {value: 0.25, description: The share of the way that a weight moves at each presentation.}
  presentations: {value: 0, description: The schedule counts them.}
  left: {value: 0.5 * (1 - rate)^presentations, description: The strength of an unselected synapse in the cosine model.}
projections:
  - {name: beats, weight: 0.5 * weight}
learning:
  hebb: {rule: hebbian, projection: beats, teacher: teacher, window: window, weight: weight, rate: rate, decay: rate}
schedule:
  trials: 24
  blocks:
    - set: {storing: true, presentations: previous.presentations + 1}
    - set: {storing: false, presentations: previous.presentations}
sweep: {alpha: [0.5, 0.9]}
run: {trials: 30}
record: {spikes: [output]}
measures:
  cosine_specificity:
    predict: specificity
    theory:
      {model: miall-timer, frequencies: {drawn: frequency, of: pacemaker}, alpha: alpha, interval: interval, hold: hold, background: left / (1 - left)}
compare:
  specificity:
    claim: After each presentation, specificity is that of the cosine model with the same weights.
    measure: specificity - cosine_specificity
    where: not storing
    by: presentations
    equals: 0
    tolerance: 0.3
    rival: {name: "weights that are learned in one presentation", measure: specificity - 2}
  count:
    claim: The spikes strengthen as many synapses as the cosines select.
    measure: hebb_selected - cosine_selected
    where: subject_trial == 1
    equals: 0
    tolerance: 1 + 0.03 * pacemakers * p
    rival: {name: a rule that selects any burst that overlaps its window, equals: pacemakers * window * 10 Hz}
figures:
  selected:
  beside-the-cosines:
    title: Specificity grows with each presentation
    where: not storing
    theory: none
    x: presentations
    curve:
      - {measure: specificity, label: spikes}
      - {measure: cosine_specificity, label: cosines}
    y_label: specificity
    y_lines: 1
quick: {trials: 5, sweep: {alpha: [0.9]}}
