# After Buonomano (2000). A second tone finds the synapses facilitated, the more so the sooner it comes. It fires an
# excitatory cell if it is soon enough, unless it is so soon that it also fires the inhibitory cell that vetoes it.
# The reduction to facilitation alone, with no slow inhibition, is ours. The weights are set by formula, not learned.
format: 1
description: Short-term plasticity makes three groups of cells answer intervals of 50, 100 and 200 ms.
parameters: {interval: 100 ms, plastic: true, U: 0.1, tau_fac: 150 ms,
             strength: "15 mV * if(plastic, 1 / U, 1.5)"}    # fixed synapses are as strong as half-facilitated ones
populations:
  tones: {model: spike-source, times: [10 ms, 10 ms + interval]}
  excitatory: &cells {model: lif, size: 60, synapse: delta, tau_m: 4 ms, v_rest: 0 mV, v_threshold: "normal(15 mV, 0.2 mV)"}
  inhibitory: *cells
projections:
  # Cell j prefers 50 ms * 2^floor(j / 20). Each weight just reaches threshold at one edge of that octave.
  - {name: excite, from: tones, to: excitatory, connect: all-to-all, delay: 2 ms,
     weight: "strength / (1 + (1 - U) * exp(-50 ms * 2^(floor(j / 20) + 0.5) / tau_fac))",
     plasticity: &facilitating {rule: tsodyks-markram, U: U, tau_fac: tau_fac, tau_rec: 0 ms, enabled: plastic}}
  - {name: recruit, from: tones, to: inhibitory, connect: all-to-all, delay: 1 ms, plasticity: *facilitating,
     weight: "strength / (1 + (1 - U) * exp(-50 ms * 2^(floor(j / 20) - 0.5) / tau_fac))"}
  - {name: veto, from: inhibitory, to: excitatory, connect: one-to-one, weight: -15 mV, delay: 0.5 ms}
run: {duration: interval + 20 ms}
sweep: {plastic: [true, false], interval: [25 ms, 50 ms, 100 ms, 200 ms, 400 ms]}
measures:
  first: {count: excitatory, to: 20 ms}
  short: {count: "excitatory[0:20]", from: 20 ms}
  middle: {count: "excitatory[20:40]", from: 20 ms}
  long: {count: "excitatory[40:60]", from: 20 ms}
  wrong: abs(short - 20 * (interval == 50 ms)) + abs(middle - 20 * (interval == 100 ms)) + abs(long - 20 * (interval == 200 ms))
compare:
  selective: {claim: With plasticity each group answers its own interval and no other. At most 3 of the 60 cells err.,
              measure: first + wrong, statistic: each, at_most: 3, enabled: plastic,
              rival: {name: fixed synapses, enabled: not plastic}}
  vanishes: {claim: "Without it the second tone gets the same answer as the first, at every interval.",
             measure: short + middle + long - first, statistic: each, between: [-1, 1], enabled: not plastic,
             rival: {name: facilitating synapses, enabled: plastic}}
figures:
  tuning: {curve: [short, middle, long], x: interval, series: measure, panels: plastic, y_label: cells that answer,
           title: Answers to the second tone}
