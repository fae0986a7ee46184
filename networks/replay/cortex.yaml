# The network that made simulated-cortex.pb, the recording that replay/clock plays unless it is given another.
# To make it again, run this file and copy spikes.pb from the run folder. All values are ours.
format: 1
description: Ten simulated neurons that fire irregularly and independently, as a stand-in for a recording.
parameters:
  length: {value: 1000 s, description: How long the recording lasts.}
populations:
  excitation: {model: poisson-source, size: 10, rate: 200 Hz}
  inhibition: {model: poisson-source, size: 10, rate: 100 Hz}
  # The mean input is far below threshold, so only chance clusters of inputs make a spike.
  simulated: {model: lif, size: 10, synapse: delta, tau_m: 10 ms, v_rest: -70 mV, v_threshold: -55 mV, refractory: 2 ms}
projections:
  - {name: excitation_to_simulated, from: excitation, to: simulated, connect: one-to-one, weight: 3.4 mV, delay: 1 ms}
  - {name: inhibition_to_simulated, from: inhibition, to: simulated, connect: one-to-one, weight: -3.4 mV, delay: 1 ms}
run: {duration: length}
quick: {parameters: {length: 300 s}}
record: {spikes: [simulated]}
measures:
  rate: {rate: simulated}
  irregularity: {cv: simulated}
  correlation: {correlation: simulated, bin: 100 ms}
compare:
  irregular:
    claim: The intervals are nearly as irregular as those of a Poisson process.
    measure: irregularity
    statistic: each
    between: [0.9, 1.05]
    rival: {name: twice the excitation, network: {populations: {excitation: {rate: 400 Hz}}}}
  independent:
    claim: Neurons with separate inputs are uncorrelated.
    measure: correlation
    statistic: each
    between: [-0.02, 0.02]
    rival:
      name: neurons that share a fifth of their excitation
      network:
        populations: {excitation: {rate: 160 Hz}, common: {model: poisson-source, size: 1, rate: 40 Hz}}
        projections: [{name: common, from: common, to: simulated, connect: all-to-all, weight: 3.4 mV, delay: 1 ms}]
