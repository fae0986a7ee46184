format: 1
extends: cluster-timer.yaml
description: The whole timer from 70 clusters that each have their own wiring, and so their own lifetime.
parameters: {wiring: different}
run: {trials: 140}
quick: {trials: 5, parameters: {m: 12, n: 4}}
