# The short paper orders the stages from slow to fast, and says that any other order would give the same results.
# The feedback is mistuned, so that each stage's time constant matters.
format: 1
extends: chain.yaml
description: The order of the chain's stages does not change its response times.
parameters:
  order: {value: falling, choices: [falling, rising, mixed], description: Of the time constants along the chain.}
  taus: "if(order == 'falling', [27 s, 9 s, 3 s], if(order == 'rising', [3 s, 9 s, 27 s], [9 s, 27 s, 3 s]))"
  mistuning: -0.2
run: {trials: 900}
sweep: {order: [falling, rising, mixed]}
compare:
  mean:
    claim: The mean response is the same in every order, to within 3%.
    measure: response
    across: {constant: order, tolerance: 3%}
    rival:
      name: stages that share the interval by their place, and not by their time constant
      network:
        parts:
          first: {parameters: {span: interval * 27 / 39}}
          second: {parameters: {span: interval * 9 / 39}}
          last: {parameters: {span: interval * 3 / 39}}
        run: {trials: 60}
figures:
  scalar:
  stages: {title: The stages in each order, time_course: [{rate: [first.e, second.e, last.e]}], panels: order}
  responses: {title: Response times in each order, histogram: response, series: order}
quick: {trials: 30, parameters: {interval: 1 s}, sweep: {order: [falling, rising]}}
