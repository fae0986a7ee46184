# The timer is set to a share of the target, and a fixed motor time follows it. Both are ours, and are there to be
# fitted to behaviour with `spiketimer calibrate`.
format: 1
extends: parts/one-timer.yaml
description: Interval production with any of the timers, for fitting to behaviour.
parameters:
  target: {value: 2 s, description: The interval to produce.}
  gain: {value: 1, description: The share of the target that the timer is set to.}
  motor: {value: 0 ms, description: From the timer's signal to the response.}
  setting: gain * target
populations:
  finger: {model: lif, size: 1, synapse: delta, tau_m: 10 ms, v_rest: 0 mV, v_threshold: 1 mV}
projections:
  - {name: motor_path, from: clock.done, to: finger, connect: all-to-all, weight: 2 mV, delay: motor}
run:
  duration: if(storing, setting + clock.miall.window, 3 * setting + motor)
  trials: if(timer == 'Bugmann', 1000, 150)
  stop: [{spike: finger}]
sweep: {target: [2 s, 4 s]}
measures:
  response: {first_spike: finger}
compare:
  accuracy:
    claim: The median response is within 6% of the timer's setting plus the motor time.
    measure: response
    where: not storing
    statistic: median
    equals: setting + motor
    tolerance: 6%
    rival: {name: a pull of a quarter of the way to 3 s (Vierordt's law), equals: 0.75 * setting + 0.25 * 3 s + motor}
figures:
  production: {title: Produced intervals, histogram: response, where: not storing, series: target}
quick: {trials: 200}
