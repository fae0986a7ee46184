# The signature of Simen and others (2011): skewness is 3 times the CV, where a gamma distribution has 2 and a normal 0.
# The CV is 0.2, as for the rats of their table 1. A quarter of the usual pulses needs a quarter of the clock switches.
format: 1
extends: parts/timer.yaml
description: Over 10,000 trials the spiking circuit has the skewness of an inverse Gaussian, not of a gamma or a normal.
parameters: {z: 75, switches: 60}
run:
  duration: 4 * interval
  trials: 10000
  stop: [{spike: trigger.output.cell}]
record:
compare:
  # These are tests, because no tolerance could both pass the circuit and fail the gamma in 10,000 trials. The inverse
  # Gaussian is a reduction, so some millions of trials would reject it too.
  inverse_gaussian:
    claim: Skewness over CV cannot be told from the inverse Gaussian's 3.
    kind: exact
    measure: response
    statistic: skewness_over_cv
    equals: 3
    allow_empty: 0.1%      # the start switch goes out by chance in a rare trial
    resolution: {skewness_over_cv: 0.7}
    rival: {name: the gamma distribution's 2, equals: 2}
  shape:
    claim: Nor can the distribution be told from the inverse Gaussian of the same mean and CV.
    kind: exact
    measure: response
    theory: {model: inverse-gaussian, mean: {mean: response}, cv: {cv: response}}
    resolution: 0.03
    rival: {name: a normal law of the same mean and SD, theory: {model: normal, mean: {mean: response}, sd: {sd: response}}}
figures:
  response: {title: Response times against the inverse Gaussian, histogram: response, theory: shape}
quick: {trials: 200}
