# Brunel (2000), model A, with the reset of 10 mV that the paper's figures use.
format: 1
extends: ../benchmarks/parts/brunel.yaml
description: The rate of a sparse excitatory and inhibitory network, against mean-field theory.
parameters:
  g: {value: 5, description: The strength of an inhibitory synapse over that of an excitatory one.}
  eta: {value: 2, description: The outside drive over that which alone holds the mean voltage at threshold.}
  settle: {value: 100 ms, description: Spikes before this time are not measured.}
  span: {value: 300 ms, description: How long they are measured for.}
  inhibition: -g * excitation
  drive: eta * 20 mV / (excitation * 20 ms)
populations:
  excitatory: &start {v_reset: 10 mV, v_init: "uniform(0 mV, 20 mV)"}
  inhibitory: *start
run: {duration: settle + span}
record: {spikes: [inhibitory]}
measures:
  rate: {rate: [excitatory, inhibitory], from: settle}
  cv: {cv: excitatory, from: settle}
  synchrony: {correlation: inhibitory, bin: 1 ms, from: settle}
compare:
  mean_field:
    claim: The rate is the self-consistent one of the Siegert formula, to within 10%.
    measure: rate
    statistic: each
    theory: {model: siegert, tau_m: 20 ms, refractory: 2 ms, v_threshold: 20 mV, v_reset: 10 mV, weight: excitation,
             g: g, indegree_exc: 1000, indegree_inh: 250, external_rate: drive}
    tolerance: 10%
    rival:
      # A hundred times as many inputs, each a hundredth as strong, have the same mean and hardly any noise.
      name: a theory that ignores the fluctuations of the input
      theory: {model: siegert, tau_m: 20 ms, refractory: 2 ms, v_threshold: 20 mV, v_reset: 10 mV,
               weight: excitation / 100, g: g, indegree_exc: 100000, indegree_inh: 25000, external_rate: 100 * drive}
figures:
  activity:
    title: Spikes and the population rate
    time_course: [raster: inhibitory, rate: inhibitory]
    bin: 1.5 ms      # one delay
quick: {parameters: {scale: 0.1, span: 100 ms}}
