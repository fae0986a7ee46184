# Potjans and Diesmann (2014), with their sizes and connection probabilities. A smaller scale has fewer neurons and
# fewer synapses onto each. Stronger weights then keep the variance of the input, and a steady current its mean.
# Joining each pair independently, and the starting voltages, are our choices.
format: 1
description: The layered cortical microcircuit. At scale 1 it has 77,000 neurons and 300 million synapses.
parameters:
  scale: {value: 0.1, description: Multiplies the neurons and the synapses onto each.}
  weight: {value: 87.8085 pA / sqrt(scale), description: The mean excitatory current.}
  drawn: weight * normal(1, 0.1)
  slow: truncated_normal(1.5 ms, 0.75 ms, 0.1 ms)
  fast: truncated_normal(0.75 ms, 0.375 ms, 0.1 ms)
  lost: {value: 1 - sqrt(scale), description: The share of the mean input that the steady current replaces.}
populations:
  L23E: &neuron
    model: lif
    size: round(20683 * scale)
    current: 42.463 pA * lost
    synapse: exponential
    c_m: 250 pF
    tau_m: 10 ms
    tau_exc: 0.5 ms
    v_rest: -65 mV
    v_threshold: -50 mV
    v_init: uniform(-65 mV, -50 mV)
    refractory: 2 ms
  L23I: {<<: *neuron, size: round(5834 * scale), current: 164.340 pA * lost}
  L4E: {<<: *neuron, size: round(21915 * scale), current: 165.215 pA * lost}
  L4I: {<<: *neuron, size: round(5479 * scale), current: 168.171 pA * lost}
  L5E: {<<: *neuron, size: round(4850 * scale), current: 183.421 pA * lost}
  L5I: {<<: *neuron, size: round(1065 * scale), current: 221.835 pA * lost}
  L6E: {<<: *neuron, size: round(14395 * scale), current: 64.125 pA * lost}
  L6I: {<<: *neuron, size: round(2948 * scale), current: 224.797 pA * lost}
  drive_L23E: {model: poisson-source, size: round(20683 * scale), rate: 1600 * 8 Hz * scale}
  drive_L23I: {model: poisson-source, size: round(5834 * scale), rate: 1500 * 8 Hz * scale}
  drive_L4E: {model: poisson-source, size: round(21915 * scale), rate: 2100 * 8 Hz * scale}
  drive_L4I: {model: poisson-source, size: round(5479 * scale), rate: 1900 * 8 Hz * scale}
  drive_L5E: {model: poisson-source, size: round(4850 * scale), rate: 2000 * 8 Hz * scale}
  drive_L5I: {model: poisson-source, size: round(1065 * scale), rate: 1900 * 8 Hz * scale}
  drive_L6E: {model: poisson-source, size: round(14395 * scale), rate: 2900 * 8 Hz * scale}
  drive_L6I: {model: poisson-source, size: round(2948 * scale), rate: 2100 * 8 Hz * scale}
projections:
  - {name: drive_to_L23E, from: drive_L23E, to: L23E, connect: one-to-one, weight: weight, delay: 1.5 ms}
  - {name: drive_to_L23I, from: drive_L23I, to: L23I, connect: one-to-one, weight: weight, delay: 1.5 ms}
  - {name: drive_to_L4E, from: drive_L4E, to: L4E, connect: one-to-one, weight: weight, delay: 1.5 ms}
  - {name: drive_to_L4I, from: drive_L4I, to: L4I, connect: one-to-one, weight: weight, delay: 1.5 ms}
  - {name: drive_to_L5E, from: drive_L5E, to: L5E, connect: one-to-one, weight: weight, delay: 1.5 ms}
  - {name: drive_to_L5I, from: drive_L5I, to: L5I, connect: one-to-one, weight: weight, delay: 1.5 ms}
  - {name: drive_to_L6E, from: drive_L6E, to: L6E, connect: one-to-one, weight: weight, delay: 1.5 ms}
  - {name: drive_to_L6I, from: drive_L6I, to: L6I, connect: one-to-one, weight: weight, delay: 1.5 ms}
  # A pair that is connected with probability C has -log(1 - C) synapses on average.
  - {name: L23E_L23E, from: L23E, to: L23E, connect: {probability: -log(1 - 0.1009)}, weight: drawn, delay: slow}
  - {name: L23I_L23E, from: L23I, to: L23E, connect: {probability: -log(1 - 0.1689)}, weight: -4 * drawn, delay: fast}
  - {name: L4E_L23E, from: L4E, to: L23E, connect: {probability: -log(1 - 0.0437)}, weight: 2 * drawn, delay: slow}
  - {name: L4I_L23E, from: L4I, to: L23E, connect: {probability: -log(1 - 0.0818)}, weight: -4 * drawn, delay: fast}
  - {name: L5E_L23E, from: L5E, to: L23E, connect: {probability: -log(1 - 0.0323)}, weight: drawn, delay: slow}
  - {name: L6E_L23E, from: L6E, to: L23E, connect: {probability: -log(1 - 0.0076)}, weight: drawn, delay: slow}
  - {name: L23E_L23I, from: L23E, to: L23I, connect: {probability: -log(1 - 0.1346)}, weight: drawn, delay: slow}
  - {name: L23I_L23I, from: L23I, to: L23I, connect: {probability: -log(1 - 0.1371)}, weight: -4 * drawn, delay: fast}
  - {name: L4E_L23I, from: L4E, to: L23I, connect: {probability: -log(1 - 0.0316)}, weight: drawn, delay: slow}
  - {name: L4I_L23I, from: L4I, to: L23I, connect: {probability: -log(1 - 0.0515)}, weight: -4 * drawn, delay: fast}
  - {name: L5E_L23I, from: L5E, to: L23I, connect: {probability: -log(1 - 0.0755)}, weight: drawn, delay: slow}
  - {name: L6E_L23I, from: L6E, to: L23I, connect: {probability: -log(1 - 0.0042)}, weight: drawn, delay: slow}
  - {name: L23E_L4E, from: L23E, to: L4E, connect: {probability: -log(1 - 0.0077)}, weight: drawn, delay: slow}
  - {name: L23I_L4E, from: L23I, to: L4E, connect: {probability: -log(1 - 0.0059)}, weight: -4 * drawn, delay: fast}
  - {name: L4E_L4E, from: L4E, to: L4E, connect: {probability: -log(1 - 0.0497)}, weight: drawn, delay: slow}
  - {name: L4I_L4E, from: L4I, to: L4E, connect: {probability: -log(1 - 0.1350)}, weight: -4 * drawn, delay: fast}
  - {name: L5E_L4E, from: L5E, to: L4E, connect: {probability: -log(1 - 0.0067)}, weight: drawn, delay: slow}
  - {name: L5I_L4E, from: L5I, to: L4E, connect: {probability: -log(1 - 0.0003)}, weight: -4 * drawn, delay: fast}
  - {name: L6E_L4E, from: L6E, to: L4E, connect: {probability: -log(1 - 0.0453)}, weight: drawn, delay: slow}
  - {name: L23E_L4I, from: L23E, to: L4I, connect: {probability: -log(1 - 0.0691)}, weight: drawn, delay: slow}
  - {name: L23I_L4I, from: L23I, to: L4I, connect: {probability: -log(1 - 0.0029)}, weight: -4 * drawn, delay: fast}
  - {name: L4E_L4I, from: L4E, to: L4I, connect: {probability: -log(1 - 0.0794)}, weight: drawn, delay: slow}
  - {name: L4I_L4I, from: L4I, to: L4I, connect: {probability: -log(1 - 0.1597)}, weight: -4 * drawn, delay: fast}
  - {name: L5E_L4I, from: L5E, to: L4I, connect: {probability: -log(1 - 0.0033)}, weight: drawn, delay: slow}
  - {name: L6E_L4I, from: L6E, to: L4I, connect: {probability: -log(1 - 0.1057)}, weight: drawn, delay: slow}
  - {name: L23E_L5E, from: L23E, to: L5E, connect: {probability: -log(1 - 0.1004)}, weight: drawn, delay: slow}
  - {name: L23I_L5E, from: L23I, to: L5E, connect: {probability: -log(1 - 0.0622)}, weight: -4 * drawn, delay: fast}
  - {name: L4E_L5E, from: L4E, to: L5E, connect: {probability: -log(1 - 0.0505)}, weight: drawn, delay: slow}
  - {name: L4I_L5E, from: L4I, to: L5E, connect: {probability: -log(1 - 0.0057)}, weight: -4 * drawn, delay: fast}
  - {name: L5E_L5E, from: L5E, to: L5E, connect: {probability: -log(1 - 0.0831)}, weight: drawn, delay: slow}
  - {name: L5I_L5E, from: L5I, to: L5E, connect: {probability: -log(1 - 0.3726)}, weight: -4 * drawn, delay: fast}
  - {name: L6E_L5E, from: L6E, to: L5E, connect: {probability: -log(1 - 0.0204)}, weight: drawn, delay: slow}
  - {name: L23E_L5I, from: L23E, to: L5I, connect: {probability: -log(1 - 0.0548)}, weight: drawn, delay: slow}
  - {name: L23I_L5I, from: L23I, to: L5I, connect: {probability: -log(1 - 0.0269)}, weight: -4 * drawn, delay: fast}
  - {name: L4E_L5I, from: L4E, to: L5I, connect: {probability: -log(1 - 0.0257)}, weight: drawn, delay: slow}
  - {name: L4I_L5I, from: L4I, to: L5I, connect: {probability: -log(1 - 0.0022)}, weight: -4 * drawn, delay: fast}
  - {name: L5E_L5I, from: L5E, to: L5I, connect: {probability: -log(1 - 0.0600)}, weight: drawn, delay: slow}
  - {name: L5I_L5I, from: L5I, to: L5I, connect: {probability: -log(1 - 0.3158)}, weight: -4 * drawn, delay: fast}
  - {name: L6E_L5I, from: L6E, to: L5I, connect: {probability: -log(1 - 0.0086)}, weight: drawn, delay: slow}
  - {name: L23E_L6E, from: L23E, to: L6E, connect: {probability: -log(1 - 0.0156)}, weight: drawn, delay: slow}
  - {name: L23I_L6E, from: L23I, to: L6E, connect: {probability: -log(1 - 0.0066)}, weight: -4 * drawn, delay: fast}
  - {name: L4E_L6E, from: L4E, to: L6E, connect: {probability: -log(1 - 0.0211)}, weight: drawn, delay: slow}
  - {name: L4I_L6E, from: L4I, to: L6E, connect: {probability: -log(1 - 0.0166)}, weight: -4 * drawn, delay: fast}
  - {name: L5E_L6E, from: L5E, to: L6E, connect: {probability: -log(1 - 0.0572)}, weight: drawn, delay: slow}
  - {name: L5I_L6E, from: L5I, to: L6E, connect: {probability: -log(1 - 0.0197)}, weight: -4 * drawn, delay: fast}
  - {name: L6E_L6E, from: L6E, to: L6E, connect: {probability: -log(1 - 0.0396)}, weight: drawn, delay: slow}
  - {name: L6I_L6E, from: L6I, to: L6E, connect: {probability: -log(1 - 0.2252)}, weight: -4 * drawn, delay: fast}
  - {name: L23E_L6I, from: L23E, to: L6I, connect: {probability: -log(1 - 0.0364)}, weight: drawn, delay: slow}
  - {name: L23I_L6I, from: L23I, to: L6I, connect: {probability: -log(1 - 0.0010)}, weight: -4 * drawn, delay: fast}
  - {name: L4E_L6I, from: L4E, to: L6I, connect: {probability: -log(1 - 0.0034)}, weight: drawn, delay: slow}
  - {name: L4I_L6I, from: L4I, to: L6I, connect: {probability: -log(1 - 0.0005)}, weight: -4 * drawn, delay: fast}
  - {name: L5E_L6I, from: L5E, to: L6I, connect: {probability: -log(1 - 0.0277)}, weight: drawn, delay: slow}
  - {name: L5I_L6I, from: L5I, to: L6I, connect: {probability: -log(1 - 0.0080)}, weight: -4 * drawn, delay: fast}
  - {name: L6E_L6I, from: L6E, to: L6I, connect: {probability: -log(1 - 0.0658)}, weight: drawn, delay: slow}
  - {name: L6I_L6I, from: L6I, to: L6I, connect: {probability: -log(1 - 0.1443)}, weight: -4 * drawn, delay: fast}
run: {duration: 1 s}
record: {spikes: [L23E, L23I, L4E, L4I, L5E, L5I, L6E, L6I]}
measures:
  rate: {rate: [L23E, L23I, L4E, L4I, L5E, L5I, L6E, L6I], from: 100 ms}
  rate_L23E: {rate: L23E, from: 100 ms}
  rate_L23I: {rate: L23I, from: 100 ms}
  rate_L4E: {rate: L4E, from: 100 ms}
  rate_L4I: {rate: L4I, from: 100 ms}
  rate_L5E: {rate: L5E, from: 100 ms}
  rate_L5I: {rate: L5I, from: 100 ms}
  rate_L6E: {rate: L6E, from: 100 ms}
  rate_L6I: {rate: L6I, from: 100 ms}
compare:
  rate:
    claim: At a tenth of full scale the rate is that of Brian 2, 2.7 Hz. At full scale it is near 3.2 Hz.
    measure: rate
    statistic: each
    between: [2.45 Hz, "if(scale > 0.1, 3.5 Hz, 2.95 Hz)"]
    rival: {name: no current to make up for the lost synapses, network: {parameters: {lost: 0}}}
  upper_layer:
    claim: The excitatory neurons of layer 2/3 fire at about 0.5 Hz, as in Brian 2.
    enabled: scale == 0.1
    measure: rate_L23E
    statistic: each
    between: [0.35 Hz, 0.65 Hz]
    rival:
      name: synapses from L4E to L23E that are not doubled
      network: {projections: [{name: L4E_L23E, weight: drawn}]}
