format: 1
description: Two neurons with adaptive thresholds, one under constant drive and one that hears recorded clicks.
parameters: {drive: 30 mV, jump: 8 mV}
populations:
  driven: &cell {model: adaptive-threshold, size: 1, tau_m: 10 ms, drive: drive, threshold: 20 mV, jump: jump, tau_threshold: 80 ms}
  listener: {<<: *cell, drive: 0 mV}
  clicks: {model: spike-source, file: clicks.txt}
projections:
  - {from: clicks, to: listener, connect: all-to-all, weight: 21 mV, delay: 1 ms}
run: {duration: 3 s}
sweep: {drive: [25 mV, 30 mV, 60 mV]}
record: {spikes: [listener]}
measures:
  first: {first_spike: driven}
  late_first: {first_spike: driven, from: 2 s}
  late_last: {last_spike: driven}
  late_count: {count: driven, from: 2 s}
  interval: (late_last - late_first) / (late_count - 1)
  heard: {count: listener}
compare:
  steady:
    claim: The interval settles where the voltage meets the raised threshold.
    measure: interval
    statistic: each
    theory: {model: adapted-interval, tau_m: 10 ms, drive: drive, threshold: 20 mV, jump: jump, tau_threshold: 80 ms}
    tolerance: 1e-6 ms
  habituation: {claim: The second of four clicks meets a raised threshold and is missed., measure: heard, statistic: each, between: [3, 3]}
