# Simen and others (2011) expect sequential effects from their rules. A trial that is slow by chance makes the clock faster,
# so the next response tends to be early. With a learning rate l, the correlation of successive responses is -l / 2.
# That formula is ours. beat-the-clock.yaml has the positive correlations that the paper reports.
format: 1
extends: parts/learner.yaml
description: While the timer learns a fixed duration, each error makes the next response err the other way.
parameters: {interval: 2 s, target: 2 s}
schedule: {trials: 50}
sweep: {learning_rate: [0.5, 1]}
run: {trials: "if(learning_rate == 1, 7, 10)"}
record:
compare:
  overcorrects:
    claim: Successive responses correlate as -l / 2, to within 0.2.
    measure: response
    where: subject_trial >= 2
    statistic: {autocorrelation: 1}
    equals: -learning_rate / 2
    tolerance: 0.2
    rival: {name: independent responses, equals: 0}
figures:
  next:
    title: A late response shortens the next
    scatter: reach * fastest / early_share + latency
    x: response
    panels: learning_rate
    y_label: duration encoded for the next trial
quick: {trials: 2, sweep: {learning_rate: [1]}}
