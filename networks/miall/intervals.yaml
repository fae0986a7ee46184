format: 1
extends: beat.yaml
description: The timer recalls every interval from 0.2 to 10 s, and its error does not grow with the interval.
sweep: {interval: [0.2 s, 0.25 s, 0.3 s, 0.35 s, 0.4 s, 0.5 s, 0.6 s, 0.75 s, 1 s, 1.5 s, 3 s, 5.5 s, 10 s]}
compare:
  count:
  recall:
    claim: The first output spike is within 25 ms of the stored interval for at least 90% of subjects.
    measure: response - interval
    where: not storing
    statistic: {share_between: [-25 ms, 25 ms]}
    at_least: 0.9
    rival:
      name: the timer without inhibition at short intervals
      network: {parameters: {with_inhibition: false}, sweep: {interval: [0.3 s]}, run: {trials: 40}}
figures:
  recall:
  accuracy:
    title: Subjects whose first output spike is within 25 ms
    where: not storing
    curve: response - interval
    statistic: {share_between: [-25 ms, 25 ms]}
    y_label: share of subjects
    log: x
    y_range: [0.8, 1]
    y_lines: 0.9
  error: {title: The error does not grow, where: not storing, curve: response - interval, statistic: median, y_label: median error}
quick: {trials: 10, sweep: {interval: [0.3 s, 3 s]}}
