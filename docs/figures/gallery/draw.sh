#!/usr/bin/env bash
# Draws the gallery again, with the `spiketimer` on the path: `bash docs/figures/gallery/draw.sh [EXAMPLE...]`.
set -euo pipefail
gallery=$(cd "$(dirname "$0")" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
wanted=" $* "

draw() {
  local example=$1 figure=$2
  shift 2
  if [[ $wanted == "  " || $wanted == *" $example "* ]]; then
    spiketimer run "$gallery/../../../networks/examples/$example.yaml" "$@" --out "$scratch/$example"
    cp "$scratch/$example/figures/$figure.svg" "$gallery/$example.svg"
  fi
}

draw step-current voltage --quick
draw ramp-current voltage
draw sine-current voltage --quick
draw noisy-current rate --trials 8
draw adex-patterns patterns
draw nmda-persistence activity --trials 5
draw synfire-chain timing
draw time-cells fields
draw ring-attractor bump --quick
draw lesion response --trials 600
draw drug ramp --quick
draw vesicle-release depression --trials 8
draw bimodal-weights final-weights
draw interval-selectivity tuning
draw reward-timing learning --trials 5
