# Simen and others (2011), figures 6 and 7. A response earns more the closer it comes to the deadline, and nothing after it.
# The rules learn the deadline as before, and a second trigger with a lower threshold responds one SD ahead of it.
# Each of the run's trials is one subject. Their range of CVs and the floor under the deadline are ours.
# The paper's people all had the same deadlines. Our sessions are short, so each subject draws its own.
format: 1
extends: parts/learner.yaml
description: Subjects learn a deadline that keeps changing, and respond just before it.
parameters:
  interval: 8 s
  target: {value: 8 s, description: The deadline.}
  session: {value: 70, description: Trials for each subject.}
  deadlines: {value: different, choices: [different, alike], description: Whether subjects share their deadlines.}
  # A learned duration carries the noise of the trials that it was learned in.
  aim: {value: 1 - cv * sqrt(2 / (2 - learning_rate)), description: The response threshold over the trigger's.}
parts:
  decision: {use: parts/trigger.yaml, parameters: {gamma: gamma, threshold: aim * threshold}}
projections:
  - {name: ramp_to_decision, from: ramp.e, to: decision.e, connect: all-to-all,
     weight: decision.gain / (ramp.spike_rate * decision.tau), delay: hop}
  - {name: responded, from: decision.output.cell}
schedule:
  trials: session
  sequence: deadlines
  draw: {step: normal(0, 1)}
  blocks:
    # Shape 21 and scale 1/3, from 4 to 20 trials. The walk is equation 16.
    - trials: gamma(7, sqrt(21) / 3, 3.5, 20.5)
      set:
        target: max(2 s, previous.target + 0.8 * (8 s - previous.target) + 0.5 * previous.target * step)
        z: (1 + gamma) / (1 - gamma) / (0.05 + 0.005 * mod(subject, 12)) ^ 2
run: {trials: 16}
quick: {trials: 1, parameters: {session: 12}}
measures:
  response: {first_spike: decision.output.cell}
  missed: response > target
  error: 1 - response / target
  reward: if(missed, 0, 0.25 * exp(-6 * error))
compare:
  surprised:
    claim: On the first trial of a block, responses do not track the deadline.
    measure: response
    where: block_trial == 0
    statistic: {r_squared: target}
    at_most: 0.5
    rival: {name: subjects who know the new deadline, where: block_trial == 1}
  tracks:
    claim: From the second trial on they do.
    measure: response
    where: block_trial >= 1 and block_trial <= 3
    by: block_trial
    statistic: {r_squared: target}
    at_least: 0.7
    rival: {name: subjects who still aim at the old deadline, where: block_trial == 0}
  misses:
    claim: Aiming one SD early, subjects then miss about one deadline in six.
    measure: missed
    where: block_trial >= 1
    between: [0.085, 0.235]
    rival: {name: an aim two SDs early, equals: 0.023}
  aim:
    claim: The mean response is within 0.05 of the one that earns the most at the subjects' CV.
    measure: response / target
    where: block_trial >= 1
    theory: &best {model: aim-point, cv: {cv: response / target}, value: best_aim}
    tolerance: 0.05
    rival: {name: an aim at the deadline itself, equals: 1}
  autocorrelation:
    claim: Responses correlate positively with those of up to five trials before.
    measure: response
    statistic: [autocorrelation: 1, autocorrelation: 2, autocorrelation: 3, autocorrelation: 4, autocorrelation: 5]
    at_least: 0
    rival: {name: only the sequential effects of the rules, measure: response / target, where: block_trial >= 2}
figures:
  session:
    title: One subject's session (figure 6a)
    scatter: [response, target]
    x: subject_trial
    x_label: trial
    where: subject == 0
    series: measure
  by_trial:
    title: Error, misses and R squared by trial in the block (figure 6b to g)
    caption: Error and R squared are of the responses that were on time.
    x: block_trial + 1
    x_label: trial in the block
    panels: measure
    columns: 3
    curve:
      - {measure: error, where: block_trial < 4 and not missed, y_label: earliness / deadline}
      - {measure: missed, where: block_trial < 4, y_label: share missed}
      - {measure: response, statistic: {r_squared: target}, where: block_trial < 4 and not missed}
  aim:
    title: Aim against CV, with a point for each subject (figure 7)
    curve: response / target
    where: block_trial >= 1
    x: {statistic: cv}
    by: subject
    theory: *best
