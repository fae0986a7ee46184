# Miall (1989), section 4, names stability as a weakness and does not measure it. Jitter and drift scatter the pacemakers,
# in storage and again in recall. `scatter` is the SD of the difference, for a drift that is slower than the interval.
format: 1
extends: beat.yaml
description: How much jitter and drift recall survives.
parameters:
  noise: {value: jitter, choices: [jitter, drift], description: Which kind there is.}
  level: {value: 0.1%, description: Its relative SD.}
  jitter: if(noise == 'jitter', level, 0)
  drift: if(noise == 'drift', level, 0)
  scatter: sqrt(2 * (jitter^2 * interval / 10 Hz + (drift * interval)^2))
sweep:
  together:
    noise: [jitter, jitter, jitter, jitter, jitter, drift, drift, drift, drift, drift]
    level: [0.125%, 0.25%, 0.5%, 1%, 2%, 0.025%, 0.05%, 0.1%, 0.2%, 0.4%]
  interval: [1 s, 4 s]
run: {trials: 60}
record: {spikes: [output]}
compare:
  recall:
    claim: Most subjects recall while the pacemakers scatter by under 2.5 ms.
    enabled: scatter < 2.5 ms
    measure: response - interval
    where: not storing
    statistic: {share_between: [-25 ms, 25 ms]}
    at_least: 0.7
    rival:
      name: pacemakers that must agree to within the output's window
      equals: erf(window / 2 / scatter / sqrt(2))
  lost:
    claim: Few do once they scatter by over 7 ms, half the length of a burst.
    enabled: scatter > 7 ms
    measure: response - interval
    where: not storing
    statistic: {share_between: [-25 ms, 25 ms]}
    at_most: 0.3
    rival:
      name: noise that only blurs the time of the response
      equals: erf(25 ms / scatter / sqrt(2))
  count:
figures:
  recall:
  survival:
    title: Subjects who recall within 25 ms
    where: not storing
    curve: response - interval
    statistic: {share_between: [-25 ms, 25 ms]}
    x: level
    log: x
    x_label: relative SD
    series: interval
    panels: noise
    y_label: share recalled
quick: {trials: 8, sweep: {interval: [1 s]}}
