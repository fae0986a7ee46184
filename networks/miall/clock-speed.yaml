# A change of speed that all pacemakers share keeps them together, so recall survives any amount and its error grows in
# proportion to the interval. Storage and recall each draw a speed, hence the factor sqrt(2).
format: 1
extends: beat.yaml
description: A common change of clock speed gives the timer a constant CV.
parameters: {speed_sd: 5%}
sweep: {interval: [1 s, 2 s, 4 s]}
run: {duration: "if(storing, interval + window, 1.5 * interval)", trials: 350}
record: {spikes: [output]}
compare:
  count:
  recall:
    claim: At least 90% of subjects respond within four SDs of the interval.
    measure: response / interval
    where: not storing
    statistic: {share_between: [1 - 4 * sqrt(2) * speed_sd, 1 + 4 * sqrt(2) * speed_sd]}
    at_least: 0.9
    rival:
      name: pacemakers that each change their speed on their own
      network: {populations: {pacemaker: {speed_sd: 0, drift: speed_sd}}, sweep: {interval: [1 s]}, run: {trials: 12}}
  # One SD either way holds 68% of a normal law, and a few subjects lapse.
  scalar:
    claim: At every interval, about two thirds of subjects respond within sqrt(2) times the speed's SD.
    measure: response / interval
    where: not storing
    statistic: {share_between: [1 - sqrt(2) * speed_sd, 1 + sqrt(2) * speed_sd]}
    between: [0.53, 0.78]
    rival:
      name: an error that grows only with the root of the interval
      equals: 0.96 * erf(sqrt(interval / 2 s))
figures:
  recall:
  superposition: {title: Responses over the stored interval, histogram: response, where: not storing, rescale: interval}
quick: {trials: 24, sweep: {interval: [1 s]}}
