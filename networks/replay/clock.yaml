# The opponent counter of Simen and others (2011) assumes that its pulses are Poisson. Here they are the pooled spikes of
# a recording, cut into trials. The sweep adds two controls: each unit's intervals shuffled within the trial, and Poisson
# trains at the units' mean rates. The circuit, its values and the tolerances are ours.
#
# The default recording is SIMULATED, by replay/cortex. For your own:
#   spiketimer run replay/clock --set recording=session.nwb
format: 1
description: A recording is the clock of the opponent counter. Do its spikes keep time as Poisson spikes would?
parameters:
  recording: {value: simulated-cortex.pb, description: Any spike file or folder.}
  time_unit: {value: auto, choices: [auto, s, ms, us], description: Where the file gives none.}
  sample_rate: {value: 0 Hz, description: Where times are sample numbers and the file gives no rate.}
  columns: {value: auto, description: "What the columns of a table hold, such as neuron,time."}
  layout: {value: auto, description: How a table or matrix is arranged.}
  variable: {value: auto, description: The MATLAB variables or NumPy arrays to read.}
  labels: {value: auto, description: "The cluster labels to keep, such as good."}
  population: {value: all, description: The recorded populations to pool.}
  units: {text: all, description: "The units to pool, such as 3,7,10..19."}
  window: {value: 5 s, description: The length of a trial. Allow about three times the mean response.}
  z: {value: 20, description: "The threshold, in net pulses."}
  gamma: {value: 0.25, description: Inhibitory pulses for each excitatory one.}
  surrogate: {value: none, choices: [none, shuffle, poisson]}
  poisson_cv: {value: sqrt((1 + gamma) / (1 - gamma) / z), description: The exact CV of the counter with Poisson pulses.}
populations:
  clock:
    model: spike-source
    file: recording
    time_unit: time_unit
    sample_rate: sample_rate
    columns: columns
    layout: layout
    variable: variable
    labels: labels
    population: population
    units: units
    from: first
    trials: {every: window}
    surrogate: surrogate
  counter: {model: lif, size: 1, synapse: delta, tau_m: inf, v_rest: 0 mV, v_threshold: (z - 0.5) * 1 mV, refractory: window}
projections:
  # Together these make each spike a pulse of +1 or, by chance, of -1. That splits a Poisson clock into two independent ones.
  - {name: upward_pulses, from: clock, to: counter, connect: all-to-all,
     weight: 2 mV, delay: 0 ms, release: 1 / (1 + gamma), seeded_by: ends}
  - {name: downward_pulses, from: clock, to: counter, connect: all-to-all, weight: -1 mV, delay: 0 ms, seeded_by: ends}
run: {duration: window}
sweep: {surrogate: [none, shuffle, poisson]}
record: {spikes: [clock, counter], trials: 3}
measures:
  response: {first_spike: counter}
  ticks: {count: clock}
  excitation: ticks / window / (1 + gamma)
compare:
  control:
    claim: With Poisson spikes at the recorded rates, the counter has its exact law.
    enabled: surrogate == 'poisson'
    kind: exact
    resolution: 0.2      # the recording holds only 200 trials
    measure: response
    theory: {model: counter, rate: {mean: excitation}, gamma: gamma, z: z}
    rival: {name: a counter that ignores inhibition, theory: {model: counter, rate: {mean: excitation}, gamma: 0, z: z}}
  inverse_gaussian:
    claim: Responses are within 0.2 of the inverse Gaussian of Poisson pulses. That tests their spread, not their shape.
    measure: response
    theory: {model: inverse-gaussian, mean: {mean: response}, cv: poisson_cv}
    tolerance: 0.2
    rival: {name: a wait with no memory, theory: {model: exponential, tau: {mean: response}}}
  steady:
    claim: The number of spikes in a trial varies about as little as a Poisson count.
    measure: ticks
    statistic: sd
    versus: {at: {surrogate: poisson}}
    tolerance: 50%
    rival:
      name: a rate that swings by a quarter over the trials
      measure: ticks * (1 + sin(trial) / 4)
      versus: {measure: ticks, at: {surrogate: poisson}}
  # The SD of the logarithm is close to the CV, and a few late responses sway it less.
  precision:
    claim: The recording keeps time as precisely as Poisson spikes would, to within 25% in the SD of log responses.
    enabled: surrogate != 'poisson'
    measure: log(response / 1 ms)
    statistic: sd
    equals: poisson_cv
    tolerance: 25%
    allow_empty: 5%      # or one response beyond the window would hide even twice the spread
    rival: {name: a clock with twice the CV, equals: 2 * poisson_cv}
