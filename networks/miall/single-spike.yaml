# Section 3 says that the scheme works with one spike a cycle. The window is then all that alpha sets.
format: 1
extends: beat.yaml
description: The timer with pacemakers that fire once a cycle.
parameters:
  window: p / 10 Hz
  tau: window / 2
populations:
  pacemaker: {alpha: 1}
quick: {trials: 20}
