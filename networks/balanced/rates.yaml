format: 1
extends: brunel.yaml
description: The network's rate against the strength of inhibition and the outside drive, with mean-field theory over it.
parameters: {span: 200 ms}
record:
sweep: {eta: [1.5, 2, 3], g: [4.5, 5, 6, 8]}
figures:
  activity:
quick: {parameters: {scale: 0.1, span: 100 ms}, sweep: {eta: [2], g: [5, 6]}}
