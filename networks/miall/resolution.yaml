# Miall (1989), section 3.2. A selected pacemaker is somewhere in its burst at the stored time, so the input falls in a
# straight line to nothing over the length of one burst, p / 10 Hz. Closer times cannot be told apart.
format: 1
extends: beat.yaml
description: The timer resolves the length of one burst, which is 50 ms at an alpha of 0 and 14 ms at 0.9.
parameters:
  interval: 1 s
  pacemakers: 250
  lag: {value: 10 ms, description: How long after the stored time the input is read.}
sweep:
  alpha: [0, 0.5, 0.9]
  lag: [5 ms, 10 ms, 20 ms, 30 ms, 40 ms]
run: {trials: 20}
record:
measures:
  peak: {peak_input: beats, bin: window, from: interval - window / 2, to: interval + window / 2 + 1 ns}
  later: {peak_input: beats, bin: window, from: interval + lag - window / 2, to: interval + lag + window / 2 + 1 ns}
compare:
  recall:
  count:
  width:
    claim: The input falls from its peak to nothing in the length of one burst, to within 0.1 of the peak.
    measure: later / peak
    where: not storing
    equals: max(0, 1 - lag * 10 Hz / p)
    tolerance: 0.1
    rival: {name: a peak that falls within half a burst, equals: "max(0, 1 - 2 * lag * 10 Hz / p)"}
figures:
  recall:
  resolution:
    title: The input after the stored time
    curve: later / peak
    where: not storing
    x: lag
    log: none
    series: alpha
    y_label: input / peak
quick: {trials: 6, sweep: {alpha: [0, 0.9], lag: [10 ms]}}
