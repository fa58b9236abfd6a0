#!/usr/bin/env bash
# Times import and export, and their peak memory, on 8 simulated channels at 500 Hz: 48 minutes,
# then 8 hours. Needs 4 GB in the temporary folder. `scripts/bench files` runs it.
set -euo pipefail
# shellcheck source=scripts/tools.sh
source "$(dirname "$0")/../scripts/tools.sh"

[[ -x /usr/bin/time ]] || install_packages time
folder=$(mktemp -d)
trap 'rm -r "$folder"' EXIT
cd "$folder"

# An alpha rhythm in noise. One block of rows is repeated, which no step gains by.
write_table() {
  awk -v rows=$(($1 * 500)) 'BEGIN {
    srand(1)
    print "time [s],O1,O2,C3,C4,P3,P4,T7,T8"
    for (i = 0; i < 50000; i++)
      for (c = 0; c < 8; c++) block[i] = block[i] sprintf(",%.2f", 20 * sin(i / 8) + 30 * (rand() - 0.5))
    for (i = 0; i < rows; i++) printf "%.3f%s\n", i / 500, block[i % 50000]
  }' >in.csv
}

measure() {
  /usr/bin/time --output measured --format '%e %U %S %M' "$WAKEFUL" "$@" >/dev/null
  awk -v task="$*" '{ printf "%-32s %6.1f s %6.1f s CPU %4.0f MB\n", task, $1, $2 + $3, $4 * 1.024e-3 }' measured
  rm -f out.*
}

for seconds in 2880 28800; do
  echo "$seconds s of signal"
  write_table "$seconds"
  measure info in.csv
  measure convert in.csv in.wakeful
  measure info in.wakeful
  measure convert in.wakeful in.edf
  for format in csv mat zip; do measure convert in.edf "out.$format"; done
  measure analyze in.edf --json
done
