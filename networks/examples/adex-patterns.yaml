# Naud, Marcille, Clopath and Gerstner (2008), figure 4. Neurons 5 and 6 take the values that P. Müller fitted to the
# figure, as Brian 2's example does. The limits that tell the patterns apart are ours.
format: 1
description: One model, the AdEx neuron, gives eight firing patterns under a constant current.
populations:
  cells:  # tonic, adapting, initial burst, regular bursts, accelerating, delayed bursts, transient, irregular
    model: adex
    size: 8
    c_m: "[200, 200, 130, 200, 200, 100, 100, 100] * pF"
    g_l: "[10, 12, 18, 10, 12, 10, 10, 12] * nS"
    e_l: "[-70, -70, -58, -58, -70, -65, -65, -60] * mV"
    a: "[2, 2, 4, 2, -10, -10, 10, -11] * nS"
    tau_w: "[30, 300, 150, 120, 300, 90, 90, 130] * ms"
    b: "[0, 60, 120, 100, 0, 30, 100, 30] * pA"
    v_reset: "[-58, -58, -50, -46, -58, -47, -47, -48] * mV"
    current: "[500, 500, 400, 210, 300, 110, 180, 160] * pA"
run: {duration: 1 s}
record: {spikes: cells}
measures:
  {tonic: {cv: "cells[0]"}, fresh: {rate: "cells[1]", to: 100 ms}, adapted: {rate: "cells[1]", from: 500 ms},
   opening: {count: "cells[2]", to: 25 ms}, bursts: {cv: "cells[3]", from: 200 ms},
   slow: {rate: "cells[4]", to: 200 ms}, fast: {rate: "cells[4]", from: 500 ms},
   delay: {first_spike: "cells[5]"}, end: {last_spike: "cells[6]"}, irregular: {cv: "cells[7]", from: 300 ms}}
compare:
  tonic: {claim: Tonic firing is regular., measure: tonic, statistic: each, at_most: 0.05,
          rival: {name: the adapting cell's b and tau_w, network: {populations: {cells: {b: 60 pA, tau_w: 300 ms}}}}}
  adapting: {claim: Adaptation at least halves the rate., measure: adapted / fresh, statistic: each, at_most: 0.5,
             rival: {name: no adaptation at spikes, network: {populations: {cells: {b: 0 pA}}}}}
  initial_burst: {claim: A burst comes first., measure: opening, statistic: each, at_least: 3,
                  rival: &low {name: the tonic cell's reset, network: {populations: {cells: {v_reset: -58 mV}}}}}
  bursting: {claim: Short and long intervals alternate., measure: bursts, statistic: each, at_least: 0.8, rival: *low}
  accelerating: {claim: Firing speeds up., measure: fast / slow, statistic: each, at_least: 1.5,
                 rival: &plain {name: no adaptation below threshold, network: {populations: {cells: {a: 0 nS}}}}}
  delayed: {claim: Bursts start late., measure: delay, statistic: each, at_least: 50 ms,
            rival: {name: the irregular cell's current, network: {populations: {cells: {current: 160 pA}}}}}
  transient: {claim: Firing stops under the current., measure: end, statistic: each, at_most: 200 ms, rival: *plain}
  irregular: {claim: Firing never settles., measure: irregular, statistic: each, at_least: 0.2, rival: *low}
figures: {patterns: {title: The eight patterns, time_course: [raster: cells], x_range: [0 ms, 600 ms]}}
