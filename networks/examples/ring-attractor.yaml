# Threshold-linear neurons on a ring, with cosine coupling (Ben-Yishai, Bar-Or and Sompolinsky 1995). At a
# coupling of 4 the bump is the upper half of a cosine, and the uniform inhibition sets its mean rate. It can rest
# anywhere, so the chance timing of spikes makes it wander: its angle gains a variance of 16 / (3 pi n peak tau^2) in
# unit time. That is the noise across the bump, over the square of the summed input along it.
format: 1
description: A bump of activity holds the place of a brief cue on a ring, and wanders as the closed form says.
parameters:
  n: 80
  place: {value: 0.3, description: Where the cue falls on the ring.}
  coupling: {value: 4, description: The strength of the cosine.}
  peak: {value: 60 Hz, description: The rate in the middle of the bump.}
  tau: 100 ms
  top: {value: 200 Hz, description: A rate that no neuron reaches.}
  wander: {value: sqrt(1.5 s * 16 / (3 * pi * n * peak * tau^2)), description: The SD of the angle gained in 1.5 s.}
populations:
  cue: {model: poisson-source, size: n, rate: "500 Hz * max(0, cos(2 * pi * (i / n - place)))", stop: 50 ms}
  ring: {model: stochastic, size: n, positions: ring, activation: linear, tau_m: tau, max_rate: top,
         midpoint: 0.5 - 2 * peak / (pi * top)}      # a steady drive, which the inhibition cancels
projections:
  - {name: cue, from: cue, to: ring, connect: one-to-one, weight: peak / (20 * top), delay: 1 ms}
  - {name: recurrent, from: ring, to: ring, connect: all-to-all, delay: 1 ms,
     weight: (coupling * cos(2 * pi * distance) - 2) / (n * top * tau)}
run: {duration: 2 s, trials: 800}
record: {spikes: ring, trials: 20}
measures:
  early: {position: ring, from: 400 ms, to: 500 ms}
  late: {position: ring, from: 1900 ms}
  drift: 2 * pi * (late - early)
  rate: {rate: ring, from: 1 s}
compare:
  memory: {claim: The bump is still where the cue was., measure: late, equals: place, tolerance: 0.05,
           rival: {name: a bump that slides a tenth of the way round, equals: place + 0.1}}
  rate: {claim: Its mean rate is that of half a cosine., measure: rate, equals: peak / pi, tolerance: 5%,
         rival: {name: a triangular bump of the same height and width, equals: peak / 4}}
  drift: {claim: It wanders as far as the noise of its spikes predicts., measure: drift, statistic: sd,
          equals: wander, tolerance: 15%, rival: {name: half the variance, equals: wander / sqrt(2)}}
figures: {bump: {title: The bump outlasts its cue, time_course: [raster: ring], x_lines: {cue ends: 50 ms}},
          mean: {title: The mean over trials, across_trials: [{heat_map: ring, sort: none, normalise: false}]}}
quick: {trials: 10}
