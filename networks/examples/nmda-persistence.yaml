# Our own circuit. Nothing in it is slower than NMDA's 100 ms, so longer times come from the recurrence.
# They need tuning: they grow without limit as the weight nears 0.27 nS, and above that the activity never ends.
format: 1
description: Recurrent NMDA synapses make activity outlast its cue, for a time that their weight sets.
parameters:
  nmda: {value: 0.24 nS, description: The peak conductance of a recurrent synapse before the magnesium block.}
  tau_nmda: 100 ms
  cue_end: 150 ms
populations:
  cue: {model: poisson-source, size: 100, rate: 2 kHz, start: 50 ms, stop: cue_end}
  cells: {model: lif-nmda, size: 100, tau_nmda: tau_nmda, current: 250 pA + i * 2.4 pA}    # up to 98% of rheobase
projections:
  - {name: cue, from: cue, to: cells, receptor: ampa, connect: one-to-one, weight: 3 nS, delay: 1 ms}
  - {name: recurrent, from: cells, to: cells, receptor: nmda, connect: {indegree: 20}, weight: nmda, delay: 1 ms}
run: {duration: 2 s, trials: 20}
sweep: {nmda: [0 nS, 0.1 nS, 0.2 nS, 0.24 nS, 0.26 nS]}
record: {spikes: cells, trials: 1}
measures:
  outlasts: {last_spike: cells, origin: cue_end, silence: 200 ms}
compare:
  alone:
    claim: With no recurrence, firing ends within 50 ms of the cue.
    enabled: nmda == 0 nS
    measure: outlasts
    at_most: 50 ms
    rival: {name: the weakest recurrence of the sweep, enabled: nmda == 0.1 nS}
  weight: {claim: Stronger synapses keep it up for longer., measure: outlasts, across: {rising: nmda, by: tau_nmda / 2},
           rival: &passive {name: a time that the decay of the conductance sets alone, equals: 3 * tau_nmda}}
  network:
    claim: From 0.24 nS on, it lasts over five times as long as an NMDA conductance, and still ends.
    enabled: nmda >= 0.24 nS
    measure: outlasts
    between: [5 * tau_nmda, 1.6 s]
    rival: *passive
figures:
  activity: {title: The rate after the cue, time_course: [rate: cells], series: nmda, bin: 50 ms, x_lines: {cue ends: cue_end}}
  duration: {title: How long the activity outlasts the cue, curve: outlasts, y_label: time from the cue to the last spike}
quick: {trials: 6, sweep: {nmda: [0 nS, 0.24 nS]}}
