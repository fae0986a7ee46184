# Miall (1989), figure 4 and section 3.5. Inhibitory pacemakers that are silent at the teaching spike get a synapse.
# A neuron at rest cannot have a threshold of exactly zero: ours is 0.4 of the excitatory pacemakers expected, about 1.6 mV
# at alpha 0.9.
format: 1
extends: parts/measured.yaml
description: Half the pacemakers are inhibitory, and the output's threshold is near zero (figure 4).
parameters: {pacemakers: 125, beta: 0.4}
populations:
  inhibitor:
    {model: pacemaker, size: pacemakers, frequency: frequency, phase: uniform(0, 1), alpha: alpha, burst_rate: burst_rate}
projections:
  - {name: start_to_inhibitor, from: start, to: inhibitor, connect: all-to-all, weight: 1, delay: 0 ms}
  - {name: vetoes, from: inhibitor, to: output, connect: all-to-all, weight: 0 pA, delay: 0.5 ms}
learning:
  inhibitory: {rule: hebbian, projection: vetoes, teacher: teacher, window: window, weight: -weight, select: silent}
sweep: {alpha: [0, 0.25, 0.5, 0.75, 0.9]}
run: {trials: "if(alpha >= 0.9, 200, 30)"}
record: {spikes: [output]}
measures:
  peak: {peak_input: [beats, vetoes], bin: window, from: due - window / 2, to: due + window / 2 + 1 ns}
  rival: {peak_input: [beats, vetoes], bin: window, from: hold, to: due - 50 ms}
  cosine_specificity:
    predict: specificity
    theory: &cosines
      model: miall-timer
      frequencies: {drawn: frequency, of: pacemaker}
      inhibitory_frequencies: {drawn: frequency, of: inhibitor}
      alpha: alpha
      interval: interval
      hold: hold
  cosine_inhibitory: {predict: selected_inhibitory, theory: *cosines}
  cosine_rival: {predict: rival, theory: *cosines}
compare:
  # The rival comes close to zero, where a ratio says little, so it is compared directly.
  specificity:
    claim: The highest rival input is that of the cosine model, to within 5% of the pacemakers.
    measure: rival / weight - cosine_rival
    where: not storing
    equals: 0
    tolerance: 0.05 * pacemakers
    rival: {name: "no rival input above zero, as section 3.5 has it", measure: rival / weight}
  silent:
    claim: The spikes select as many inhibitory pacemakers as the cosines.
    measure: inhibitory_selected - cosine_inhibitory
    where: not storing
    equals: 0
    tolerance: 1 + 0.03 * pacemakers * p
    rival: {name: a rule that counts any burst that overlaps its window, equals: -pacemakers * window * 10 Hz}
  output:
    claim: At alpha 0.9 the output's first spike is within 25 ms of the stored interval for at least 80% of subjects.
    enabled: alpha >= 0.9
    measure: response - interval
    where: not storing
    statistic: {share_between: [-25 ms, 25 ms]}
    at_least: 0.8
    rival:
      name: the same threshold without the inhibition
      network: {populations: {inhibitor: {size: 1}}, sweep: {alpha: [0.9]}, run: {trials: 20}}
figures:
  voltage:
    title: The output's voltage during recall, with rest at -70 mV (figure 4)
    time_course: [{trace: output, y_lines: -70 mV}]
    trials: [1]
    panels: alpha
    y_range: [-82 mV, -62 mV]
quick: {trials: 6, sweep: {alpha: [0.5, 0.9]}}
