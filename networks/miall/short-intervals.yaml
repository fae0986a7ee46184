# The short end of the range in Miall (1989). So soon after the reset, most pacemakers of about 10 Hz still coincide in
# every cycle. Rivals are counted from 50 ms on, since the paper has no hold-off.
format: 1
extends: parts/measured.yaml
description: From 0.2 to 0.6 s the timer without inhibition recalls most intervals, but mistakes 0.3 s for the cycle before.
sweep: {interval: [0.2 s, 0.25 s, 0.3 s, 0.35 s, 0.4 s, 0.5 s, 0.6 s]}
run: {trials: "if(interval == 0.3 s or interval == 0.4 s, 400, 100)"}
record: {spikes: [output]}
measures:
  rival: {peak_input: beats, bin: window, from: 50 ms, to: interval - 50 ms}
  cosine_specificity:
    predict: specificity
    theory: {model: miall-timer, frequencies: {drawn: frequency, of: pacemaker}, alpha: alpha, interval: interval, hold: 50 ms}
compare:
  recall:
    claim: Except at 0.3 s, at least 70% of subjects recall the interval to within 25 ms.
    enabled: interval != 0.3 s
    measure: response - interval
    where: not storing
    statistic: {share_between: [-25 ms, 25 ms]}
    at_least: 0.7
    rival: {name: an early peak like that at 0.3 s, enabled: interval == 0.3 s}
  cycle_early:
    claim: At 0.3 s, at least 70% answer one cycle early.
    enabled: interval == 0.3 s
    measure: response - interval
    where: not storing
    statistic: {share_between: [-125 ms, -75 ms]}
    at_least: 0.7
    rival: {name: recall like that at 0.4 s, enabled: interval == 0.4 s}
  poor:
    claim: At 0.2 and 0.3 s specificity is under 1.4, against 2 at long intervals, so it does rise as section 3.1 says.
    enabled: interval == 0.2 s or interval == 0.3 s
    measure: specificity
    where: not storing
    statistic: median
    at_most: 1.4
    rival: {name: the specificity of long intervals, enabled: interval == 0.6 s}
figures:
  selected:
  accuracy:
    title: Subjects whose first output spike is within 25 ms
    where: not storing
    curve: response - interval
    statistic: {share_between: [-25 ms, 25 ms]}
    y_label: share of subjects
quick: {trials: 10, sweep: {interval: [0.3 s, 0.6 s]}}
