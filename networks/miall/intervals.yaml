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
    title: Recall from 0.6 to 10 s
    where: not storing
    curve:
      - {measure: response - interval, statistic: {share_between: [-25 ms, 25 ms]}, label: share within 25 ms}
      - {measure: response - interval, statistic: median, label: error}
quick: {trials: 10, sweep: {interval: [0.6 s, 3 s]}}
