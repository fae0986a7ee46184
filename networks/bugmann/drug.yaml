# Bugmann (1998), section 5, expects drugs that act on synapses to change timing, and gives no figures. Our drug
# multiplies the release probability of the feedback. By equation 1 that changes tau, and so rescales every response.
format: 1
extends: asynchronous.yaml
description: A drug that changes release by 0.2% changes the interval by a fifth, and leaves the CV as it was.
parameters:
  dose: {value: 1, description: The factor on the probability that a unit survives a loop.}
  release: dose * exp(-loop / tau)
  drugged_tau: {value: -loop / log(release), description: The time constant under the drug.}
  units: range(n, m, 1)
run: {trials: 1200}
record:
sweep: {dose: [0.998, 1, 1.002]}
compare:
  mean:
    claim: The mean response is within 5% of equation 2, with the time constant that the drug gives.
    measure: response
    statistic: mean
    theory: &equation_2 {model: bugmann-timer, m: m, n: n, tau: drugged_tau, latency: latency}
    tolerance: 5%
    rival: {name: an interval that changes only in proportion to the dose, theory: {<<: *equation_2, tau: dose * tau}}
  cv:
    claim: The spread grows with it, so the CV is within 10% of equation 2.
    measure: response
    statistic: cv
    theory: *equation_2
    tolerance: 10%
    rival:
      name: a drug that shifts the responses and leaves their SD as it was
      equals: tau * sqrt(sum(1 / (units * units))) / (drugged_tau * sum(1 / units) + latency)
figures:
  activity:
  response: {title: The drug stretches the whole distribution, histogram: response, series: dose, theory: mean}
quick: {trials: 40}
