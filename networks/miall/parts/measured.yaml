# The timer with the measures of Miall's section 3.1, taken from its spikes and from the cosine model of the same
# frequencies. Input is counted in selected pacemakers: each one that is active fires once in a window.
format: 1
extends: ../beat.yaml
parameters:
  with_inhibition: false
  multiple: {value: 1, description: Which multiple of the interval is recalled.}
  due: {value: multiple * interval, description: When that is.}
  taught: {value: [interval], description: Every stored time.}
populations:
  teacher: {times: "if(storing, taught, [])"}
run:
  duration: if(storing, interval + window, due + 100 ms)
measures:
  peak: {peak_input: beats, bin: window, from: due - window / 2, to: due + window / 2 + 1 ns}
  rival: {peak_input: beats, bin: window, from: due - interval + hold, to: due, except: [taught, due], margin: 50 ms}
  specificity: peak / max(rival, weight)
  cosine_selected:
    predict: selected
    theory: &cosines
      {model: miall-timer, frequencies: {drawn: frequency, of: pacemaker}, alpha: alpha, interval: taught, multiple: multiple, hold: hold}
  cosine_specificity: {predict: specificity, theory: *cosines}
compare:
  recall:
  count:
    claim: The spikes select as many pacemakers as the cosines of the same frequencies.
    measure: hebb_selected - cosine_selected
    where: not storing
    equals: 0
    tolerance: 1 + 0.03 * pacemakers * p
    rival: {name: a rule that selects any burst that overlaps its window, equals: pacemakers * window * 10 Hz}
  specificity:
    claim: Specificity is that of the cosine model, which misses peaks that fall between its 60 steps a second.
    measure: specificity - cosine_specificity
    where: not storing
    equals: 0
    tolerance: 0.3
    rival: {name: "a specificity of 2 throughout, as section 3.4 assumes", measure: specificity - 2}
figures:
  recall:
  beside-the-cosines:
    title: Spikes beside the cosine model, on the same frequencies
    where: not storing
    theory: none
    curve:
      - {measure: specificity, label: spikes}
      - {measure: cosine_specificity, label: cosines}
    y_label: specificity
    y_lines: 1
  selected:
    title: Pacemakers selected
    where: not storing
    theory: none
    curve:
      - {measure: hebb_selected, label: spikes}
      - {measure: cosine_selected, label: cosines}
    y_label: selected
