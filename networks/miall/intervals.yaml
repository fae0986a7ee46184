format: 1
extends: beat.yaml
description: The timer recalls every interval from 0.6 to 10 s, and its error does not grow with the interval.
sweep: {interval: [0.6 s, 0.75 s, 1 s, 1.5 s, 3 s, 5.5 s, 10 s]}
run: {trials: 200}
compare:
  count:
figures:
  recall:
  accuracy:
    title: Subjects whose first output spike is within 25 ms
    where: not storing
    curve: response - interval
    statistic: {share_between: [-25 ms, 25 ms]}
    y_label: share of subjects
    y_range: [0.8, 1]
    y_lines: 0.9
  error: {title: The error does not grow, where: not storing, curve: response - interval, statistic: median, y_label: median error}
quick: {trials: 10, sweep: {interval: [0.6 s, 3 s]}}
