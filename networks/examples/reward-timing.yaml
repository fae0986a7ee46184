# After Gavornik and others (2009). Recurrent weights set how slowly the response to a cue decays. Firing together makes
# a synapse eligible, and the reward strengthens it unless its target is still active by then. So the weights settle
# where activity just lasts until the reward. The linear Poisson neurons and the exact form of the rule are ours.
format: 1
description: A recurrent network learns to stay active from a cue until the time of a reward.
parameters: {reward_time: 1 s, rewarded: false, eta: {value: 0.04, description: The learning rate.},
             critical: {value: 1 / (10 * 100 Hz * 50 ms), description: The weight at which activity would never decay.}}
plasticity:
  until-reward:
    parameters: {tau: 50 ms, tau_eligibility: 10 s, still_active: 10 Hz}
    state: {activity: 0 Hz, eligibility: 0}
    equations: [dactivity/dt = -activity / tau, deligibility/dt = -eligibility / tau_eligibility]
    on_pre: [send(weight), "eligibility = min(1, eligibility + 0.1 * tau * activity)"]
    on_post: [activity += 1 / tau]
    on_modulator: ["weight = max(0, weight + eta * critical * eligibility * (1 - activity / still_active))"]
populations:
  cue: {model: spike-source, times: [0 ms]}
  reward: {model: spike-source, times: "if(rewarded, [reward_time], [])"}
  cortex: {model: stochastic, size: 300, activation: linear, tau_m: 50 ms, max_rate: 100 Hz}
  readout: {model: lif, size: 1, synapse: delta, tau_m: 50 ms, v_rest: 0 mV, v_threshold: 15 mV, v_reset: 14.5 mV}
projections:
  - {name: cue, from: cue, to: cortex, connect: all-to-all, weight: 0.8, delay: 1 ms}
  - {name: lateral, from: cortex, to: cortex, connect: {indegree: 10}, weight: 0.5 * critical, delay: 2 ms,
     plasticity: {rule: until-reward, modulator: reward}}
  - {name: read, from: cortex, to: readout, connect: all-to-all, weight: 0.1 mV, delay: 1 ms}    # fires it above 10 Hz
schedule: {blocks: [{trials: 20, set: {rewarded: true}}, {trials: 1}]}
run: {duration: 2 * reward_time, trials: 16}
quick: {trials: 6, sweep: {reward_time: [600 ms]}}
sweep: {reward_time: [600 ms, 1 s]}
measures: {lasts: {last_spike: readout}, weight: {weight_mean: lateral}}
compare:
  naive: {claim: At first activity dies early., measure: lasts, where: subject_trial == 0, at_most: 400 ms,
          rival: {name: the trained network, where: not rewarded}}
  learned: {claim: "After training it lasts until the time of the reward, even where none comes.",
            measure: lasts, where: not rewarded, equals: reward_time, tolerance: 20%,
            rival: {name: the same duration of 1 s for any time of reward, equals: 1 s}}
figures:
  learning: {curve: lasts, x: subject_trial, series: reward_time, theory: none, title: How long activity lasts,
             x_label: trial, y_label: time for which activity lasts}
