# Miall (1989), figure 3. The rival of each multiple is the highest input since the multiple before.
format: 1
extends: parts/measured.yaml
description: Recall at multiples of a stored interval of 2 s (figure 3).
parameters: {pacemakers: 250, interval: 2 s}
sweep:
  alpha: [0, 0.5, 0.9, 0.95, 0.999]
  multiple: [1, 2, 3, 4]
run: {trials: "if(alpha < 0.9, 16, 36)"}
record: {spikes: [output]}
measures:
  fine_specificity:
    predict: specificity
    theory:
      model: miall-timer
      frequencies: {drawn: frequency, of: pacemaker}
      alpha: alpha
      interval: taught
      multiple: multiple
      hold: hold
      step_rate: max(1 kHz, 140 Hz / p)
compare:
  # The rivals of later multiples are brief, and 60 steps a second miss many of them.
  specificity:
    claim: Specificity is that of the cosine model with fine steps, at least 14 in a burst.
    enabled: alpha < 0.99      # beyond that, so few are selected that the ratio is too noisy
    measure: specificity - fine_specificity
    where: not storing
    equals: 0
    tolerance: 0.2
    rival: {name: "a specificity of 2 throughout, as section 3.4 assumes", measure: specificity - 2}
  fading:
    claim: Specificity falls from one multiple to the next, by at least 0.5 in all.
    enabled: alpha >= 0.5 and alpha < 0.99
    measure: specificity
    where: not storing
    across: {falling: multiple, by: 0.5}
    rival: {name: multiples that are recalled as well as the interval, versus: {at: {multiple: 1}}}
figures:
  beside-the-cosines:
    title: Specificity at multiples of the stored interval (figure 3)
    where: not storing
    theory: none
    x: multiple
    curve:
      - {measure: specificity, label: spikes}
      - {measure: cosine_specificity, label: cosines at 60 Hz}
      - {measure: fine_specificity, label: cosines with fine steps}
    y_label: specificity
    y_lines: 1
quick: {trials: 6, sweep: {alpha: [0.9], multiple: [1, 2]}}
