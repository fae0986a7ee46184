# Memory units die independently. So once a lesion has removed some, the survivors are exactly those of a timer that
# was that much smaller from the start, and the response follows equation 2 of Bugmann (1998) with that smaller m.
# (Up to 300 ms, either timer answers in fewer than one trial in 100,000.)
format: 1
extends: ../bugmann/timer.yaml
description: A lesion of a fifth of Bugmann's memory units in mid-trial makes the timer answer early.
parameters:
  share: {value: 20%, description: The share of the memory units that is lost.}
  lesion: {value: 300 ms, description: When they are lost.}
  lost: round(share * m)
interventions:
  - {at: lesion, silence: "memory[0:lost]"}
run: {trials: 2000}
sweep: {share: [0%, 20%]}
measures:
  before: {neurons_fired: memory, from: lesion - loop, to: lesion}
compare:
  law:
    claim: Response times follow equation 2 for the units that are left.
    kind: exact
    measure: response
    statistic: [distribution, mean, sd]
    theory: {model: bugmann-timer, m: m - lost, n: n, tau: tau, loop: loop, latency: latency}
    rival: {name: a lesion of half as many units,
            theory: {model: bugmann-timer, m: m - ceil(lost / 2), n: n, tau: tau, loop: loop, latency: latency}}
  intact:
    claim: Until the lesion, all the units take part.
    kind: exact
    measure: before
    equals: m * release^(ceil(lesion / loop) - 1)
    rival: {name: units that are lost from the start, equals: (m - lost) * release^(ceil(lesion / loop) - 1)}
figures:
  response: {title: The lesion shortens the interval, histogram: response, series: share, x_label: response time}
  activity:
    title: One trial, in which the first 14 units fall silent together
    where: share > 0
    time_course: [raster: memory, raster: [threshold, offset]]
    x_lines: {lesion: lesion}
quick: {trials: 300}
