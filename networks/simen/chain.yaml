# Simen and others (2011, Frontiers). Each integrator starts the next when it reaches its threshold. The paper gives no
# values: the three time constants are ours, and so is sharing the interval in proportion to them.
format: 1
description: A chain of integrators with falling time constants times 1 to 100 s with a constant CV.
parameters:
  interval: {value: 10 s, description: The mean response time.}
  taus: {value: "[27 s, 9 s, 3 s]", description: The time constants of the three stages.}
  timer: {value: chain, choices: [chain, single], description: single uses only the last and fastest stage.}
  gamma: {value: 0.5, description: Inhibition over excitation.}
  cv: {value: 0.1, description: The CV that the clock pulses are to give.}
  mistuning: {value: 0, description: The share by which every stage's feedback exceeds 1 / (1 - gamma).}
  chained: timer == 'chain'
  total_tau: if(chained, sum(taus), taus[2])
  shares: if(chained, taus / total_tau, [1])
  stage_cv: cv / sqrt(sum(shares * shares))
  z: (1 + gamma) / (1 - gamma) / stage_cv ^ 2
parts:
  first:
    use: parts/stage.yaml
    enabled: chained
    parameters: &stage {tau: "taus[0]", span: "interval * taus[0] / total_tau", z: z, gamma: gamma, mistuning: mistuning}
  second:
    use: parts/stage.yaml
    enabled: chained
    parameters: {<<: *stage, tau: "taus[1]", span: "interval * taus[1] / total_tau"}
  last:
    use: parts/stage.yaml
    parameters: {<<: *stage, tau: "taus[2]", span: "interval * taus[2] / total_tau"}
populations:
  cue: {model: spike-source, times: [0 ms]}
projections:
  - &link {name: cue_to_start, from: cue, to: "if(chained, 'first.start.cell', 'last.start.cell')", connect: all-to-all,
     weight: 2 mV, delay: 0 ms}
  - {<<: *link, name: first_to_second, from: first.output, to: second.start.cell}
  - {<<: *link, name: second_to_last, from: second.output, to: last.start.cell}
run:
  duration: 4 * interval
  trials: 550
  stop: [{spike: last.output}]
sweep: {interval: [1 s, 10 s, 100 s]}
quick: {trials: 30, sweep: {interval: [1 s, 10 s]}}
record: {rates: [{population: first.e, bin: interval / 50}, {population: second.e, bin: interval / 50}, {population: last.e, bin: interval / 50}], trials: 1}
measures:
  response: {first_spike: last.output}
compare:
  chain:
    claim: At every interval, the mean and the CV are those of a sum of independent diffusions.
    measure: response
    statistic: [mean, cv]
    theory: {model: chain, means: shares * interval, cvs: stage_cv}
    tolerance: 15%
    rival: {name: stages whose errors go together, theory: {model: inverse-gaussian, mean: interval, cv: stage_cv}}
  mean:
    claim: The mean is within 3% of the target.
    measure: response
    equals: interval
    tolerance: 3%
    rival: {name: a response when the last stage starts, equals: "interval * (1 - taus[2] / sum(taus))"}
figures:
  stages:
    title: Each integrator starts the next
    enabled: chained
    time_course: [{rate: [first.e, second.e, last.e]}]
    panels: interval
  scalar: {title: The CV across intervals, curve: response, x: interval, statistic: cv, y_range: [0, 0.2]}
