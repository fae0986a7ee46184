# Simen and others (2011), assumptions 5 to 7 and figure 1d. A neuron with no leak counts excitatory spikes up and
# inhibitory spikes down, and fires at a net count of z. Only the rate of the spikes changes with the interval.
format: 1
description: A neuron with no leak times an interval by counting excitatory minus inhibitory Poisson spikes.
parameters:
  interval: {value: 4 s, description: The mean response time.}
  gamma: {value: 0.5, description: The inhibitory rate over the excitatory rate.}
  z: {value: 300, description: "The threshold, in net spikes."}
  rate: {value: z / ((1 - gamma) * interval), description: The rate of excitatory spikes.}
  cv: {value: sqrt((1 + gamma) / (1 - gamma) / z), description: Equation 23.}
  paths: {value: 50000, description: Paths of the diffusion that it is compared with.}
populations:
  excitation: {model: poisson-source, size: 1, rate: rate}
  inhibition: {model: poisson-source, size: 1, rate: gamma * rate}
  counter: {model: lif, size: 1, synapse: delta, tau_m: inf, v_rest: 0 mV, v_threshold: z * 1 mV}
projections:
  - {name: excitation_to_counter, from: excitation, to: counter, connect: all-to-all, weight: 1 mV, delay: 0 ms}
  - {name: inhibition_to_counter, from: inhibition, to: counter, connect: all-to-all, weight: -1 mV, delay: 0 ms}
run:
  duration: interval * (1 + 10 * cv + 40 * cv ^ 2)
  trials: 100000
  stop: [{spike: counter}]
quick: {trials: 2000, parameters: {paths: 2000}}
record:
  samples: [{population: counter, every: interval / 400}]
  trials: 5
measures:
  response: {first_spike: counter}
compare:
  law:
    claim: Response times follow the exact law of the counter.
    kind: exact
    measure: response
    statistic: [distribution, mean, cv, skewness_over_cv]
    resolution: {skewness_over_cv: 0.4}      # under half of the way to the gamma distribution's 2
    theory: {model: counter, rate: rate, gamma: gamma, z: z}
    rival: {name: a gamma distribution of the same mean and CV, theory: {model: gamma, mean: interval, cv: cv}}
  diffusion:
    claim: The diffusion of equation 4 gives nearly the same distribution.
    measure: response
    theory: {model: diffusion, drift: z / interval, gamma: gamma, z: z, paths: paths}
    tolerance: 0.01 + cv / 10
    rival:
      name: a diffusion whose noise leaves out the inhibitory spikes
      theory: {model: inverse-gaussian, mean: interval, cv: cv / sqrt(1 + gamma)}
  inverse_gaussian:
    claim: So does its closed form, the inverse Gaussian of equation 17.
    measure: response
    theory: {model: inverse-gaussian, mean: interval, cv: cv}
    tolerance: cv / 10
    rival: {name: a normal law of the same mean and SD, theory: {model: normal, mean: interval, sd: cv * interval}}
figures:
  paths:
    title: The net count in five trials (figure 1d)
    time_course: [{trace: counter, y_lines: {threshold: z * 1 mV}}]
    trials: [0, 1, 2, 3, 4]
    series: trial
    x_lines: {target: interval}
