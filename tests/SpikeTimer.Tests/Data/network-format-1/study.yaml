# Format 1, frozen: every later version must load these files as they are.
format: 1
name: frozen
description: Uses each key of the circuit and the experiment.
extends: circuit.yaml
parameters: {cells: 20}
sweep:
  lag: range(1 ms, 2 ms, 1 ms)
  together: {shape: [alpha, exponential], groups: [2, 4]}
run: {trials: 3, seed: 18446744073709551615}
