# The four states of Brunel (2000), figure 8.
format: 1
extends: brunel.yaml
description: One network fires regularly, irregularly or in fast or slow waves, as inhibition and drive change.
parameters:
  state: {value: irregular, choices: [regular, fast_waves, irregular, slow_waves], description: Sets g and eta.}
  g: "if(state == 'regular', 3, if(state == 'fast_waves', 6, if(state == 'irregular', 5, 4.5)))"
  eta: "if(state == 'fast_waves', 4, if(state == 'slow_waves', 0.9, 2))"
sweep: {state: [regular, fast_waves, irregular, slow_waves]}
