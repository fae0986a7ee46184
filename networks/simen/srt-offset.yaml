# The paper sets the ramp's beta above 0.5, so that it runs down without input (equation 8). The pulses that cancel this
# offset add noise but no drift, and there are more of them in a long interval.
format: 1
extends: parts/breakdown.yaml
description: Clock pulses that only cancel the ramp's offset make the CV grow with the interval.
parameters: {offset: 0.4}
run: {trials: "if(interval > 4 s, 700, 280)"}
compare:
  rate_mean:
quick: {trials: 40, parameters: {paths: 200}, sweep: {interval: [2 s]}}
