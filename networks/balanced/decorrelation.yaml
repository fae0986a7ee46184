# Assumption 4 of Simen and others (2011, J. Neurosci.): spikes that neurons share also trigger inhibition, in the
# proportion gamma, which cancels the correlations that they create. The paper gives no circuit, so this one is ours.
# In the control, the same interneurons are driven by other spikes: as much inhibition, but it does not track.
format: 1
description: Inhibition that tracks shared excitation cancels the correlations which that excitation creates.
parameters:
  gamma: {value: 0.5, description: Inhibitory over excitatory drive.}
  inhibition: {value: tracking, choices: [tracking, independent], description: What drives the interneurons.}
  sources: {value: 500, description: Poisson neurons.}
  source_rate: {value: 20 Hz, description: The rate of each.}
  shared: {value: 0.2, description: "The share of them that excites a receiver, and so the overlap of two receivers."}
  weight: {value: 1 mV, description: The jump that such a spike gives.}
  fan_out: {value: 5, description: How many interneurons each source excites.}
  count: {value: 10, description: An interneuron fires once for so many spikes.}
  window: {value: 100 ms, description: The bins in which spikes are counted.}
  span: {value: 7 s, description: How long they are counted for.}
  # Linear theory, in a receiver's own spikes: the variance of its input in a bin, and the share that all have in common.
  # Counting a regular train in whole spikes adds a variance of 1/6, which is not shared.
  variance: shared * sources * source_rate * window * (weight / 20 mV)^2
  common: "shared * if(inhibition == 'tracking', (1 - gamma)^2, 1 + gamma^2)"
  linear_theory: variance * common / (variance * (common + 1 - shared) + 1 / 6)
populations:
  source: &source {model: poisson-source, size: sources, rate: source_rate}
  other: {<<: *source, enabled: inhibition == 'independent'}
  # With no leak, their rate is in proportion to their input.
  interneurons:
    {model: lif, size: 50, synapse: delta, tau_m: inf, v_rest: 0 mV, v_threshold: 20 mV, v_init: "uniform(0 mV, 20 mV)"}
  # The current makes up for the mean inhibition, because a lower rate would itself lower the correlations.
  receivers:
    model: lif
    size: 50
    synapse: delta
    c_m: 250 pF
    tau_m: 20 ms
    v_rest: 0 mV
    v_threshold: 20 mV
    current: gamma * shared * sources * source_rate * weight * 250 pF
projections:
  - {name: source_to_receivers, from: source, to: receivers, connect: {indegree: round(shared * sources), repeats: false},
     weight: weight, delay: 1 ms, seeded_by: ends}
  - name: interneuron_drive
    seeded_by: ends
    from: "if(inhibition == 'tracking', 'source', 'other')"
    to: interneurons
    connect: {outdegree: fan_out, repeats: false}
    weight: 20 mV / (count - 0.5)
    delay: 0.5 ms
  - {name: interneurons_to_receivers, from: interneurons, to: receivers, connect: all-to-all,
     weight: -gamma * shared * weight * count / fan_out, delay: 0.5 ms}
run: {duration: 100 ms + span, trials: 20, rewire_each_trial: true}
record: {rates: [receivers, interneurons], trials: 1}
sweep:
  inhibition: [tracking, independent]
  gamma: [0, 0.3, 0.6, 0.9]
measures:
  correlation: {correlation: receivers, bin: window, from: 100 ms}
  fano: {fano: receivers, bin: window, from: 100 ms}
  rate: {rate: receivers, from: 100 ms}
compare:
  cancels:
    claim: Inhibition that tracks the shared excitation lowers the correlations.
    enabled: inhibition == 'tracking'
    measure: correlation
    across: {falling: gamma, by: 0.08}
    rival: {name: inhibition that leaves them as they were, versus: {at: {gamma: 0}}}
  control:
    claim: The same inhibition from independent spikes raises them.
    enabled: inhibition == 'independent'
    measure: correlation
    across: {rising: gamma}
    rival: {name: inhibition that tracks, enabled: inhibition == 'tracking'}
  linear:
    claim: The correlation is that of linear theory, to within 0.06.
    measure: correlation
    equals: linear_theory
    tolerance: 0.06
    rival: {name: the theory without inhibition, equals: variance * shared / (variance + 1 / 6)}
  same_rate:
    claim: The receivers' rate stays the same, so it does not explain the change.
    measure: rate
    across: {constant: gamma, tolerance: 5%}
    rival:
      name: receivers whose current makes up for only four fifths of the inhibition
      network:
        populations: {receivers: {current: 0.8 * gamma * shared * sources * source_rate * weight * 250 pF}}
        parameters: {span: 1 s}
        sweep: {gamma: [0, 0.9]}
figures:
  decorrelation:
    title: Inhibition cancels correlations only if it tracks the shared excitation
    curve: [{measure: correlation, label: spike-count correlation}, {measure: fano, label: Fano factor}]
    panels: measure
    x: gamma
    series: inhibition
quick: {trials: 5, parameters: {span: 1 s}, sweep: {gamma: [0, 0.9]}}
