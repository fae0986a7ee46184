# The four states of Brunel (2000), figure 8.
format: 1
extends: brunel.yaml
description: One network fires regularly, irregularly or in fast or slow waves, as inhibition and drive change.
parameters:
  state: {value: irregular, choices: [regular, fast_waves, irregular, slow_waves], description: Sets g and eta.}
  g: "if(state == 'regular', 3, if(state == 'fast_waves', 6, if(state == 'irregular', 5, 4.5)))"
  eta: "if(state == 'fast_waves', 4, if(state == 'slow_waves', 0.9, 2))"
  settle: "if(state == 'regular', 30 ms, 100 ms)"
  span: "if(state == 'regular', 30 ms, if(state == 'slow_waves', 700 ms, 250 ms))"
sweep: {state: [regular, fast_waves, irregular, slow_waves]}
measures:
  modulation: sqrt(max(0, synchrony) / (rate * 1 ms))      # about the SD of the population's rate over its mean
compare:
  mean_field:
  regular:
    claim: When excitation dominates, neurons fire like clocks.
    enabled: state == 'regular'
    measure: cv
    statistic: each
    at_most: 0.05
    rival: {name: the irregular state, enabled: state == 'irregular'}
  irregular:
    claim: When inhibition does, they fire irregularly.
    enabled: state != 'regular'
    measure: cv
    statistic: each
    at_least: 0.3
    rival: {name: the regular state, enabled: state == 'regular'}
  steady:
    claim: With moderate drive, the population's rate varies by less than its mean.
    enabled: state == 'irregular'
    measure: modulation
    statistic: each
    at_most: 0.8
    rival: {name: the fast waves, enabled: state == 'fast_waves'}
  waves:
    claim: With strong or weak drive, it comes in waves.
    enabled: state == 'fast_waves' or state == 'slow_waves'
    measure: modulation
    statistic: each
    at_least: 0.8
    rival: {name: the irregular state, enabled: state == 'irregular'}
figures:
  activity:
    title: Spikes and population rate in the four states
    caption: The inhibitory neurons, once the network has settled.
    time_course: [{raster: inhibitory, label: spikes}, {rate: inhibitory, label: rate}]
    x_range: [settle, "settle + if(state == 'fast_waves', 50 ms, span)"]
    # Volleys come one delay of 1.5 ms apart, so a bin must divide that delay or be a multiple of it.
    bin: "if(state == 'regular' or state == 'fast_waves', 0.5 ms, 1.5 ms)"
    panels: state
quick: {parameters: {scale: 0.02}, sweep: {state: [regular]}}
