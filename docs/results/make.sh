#!/usr/bin/env bash
# Makes the counts and plots in this folder, which the manual quotes. It needs meragen on the PATH, and carries on from the counts that are here.
set -euo pipefail
cd "$(dirname "$0")"
run() { meragen simulate --output "$1.csv" --resume "${@:2}"; }

for family in mera polar; do
  common=(--n 1024 --k 496 --crc 16 --family $family --errors 200 --max-frames 2e6)
  run $family-list1 "${common[@]}" --points 1:0.25:3.5
  run $family-list8 "${common[@]}" --points 1:0.25:2.5 --list-size 8
  run $family-list32 "${common[@]}" --points 1:0.25:2 --list-size 32
  run $family-plain --n 1024 --family $family --points 1.5:0.5:3 --errors 500
  run $family-systematic --n 1024 --family $family --points 1.5:0.5:3 --errors 500 --systematic
done
meragen plot {mera,polar}-list{1,8,32}.csv --output lists.svg --title '496 message bits and CRC-16 in 1024, Gaussian noise' --force
meragen plot {mera,polar}-{plain,systematic}.csv --output systematic.svg --rate ber --force

# The pictures of the tutorial and of idea.md.
scratch=$(mktemp -d)
meragen simulate --n 1024 --k 496 --crc 16 --points 1:0.5:2.5 --output "$scratch/sc.csv"
meragen simulate --n 1024 --k 496 --crc 16 --list-size 8 --points 1:0.5:2 --output "$scratch/scl.csv"
meragen plot "$scratch"/{sc,scl}.csv --output tutorial.svg --force
echo 0 1 2 3 >"$scratch/frozen"
meragen inspect --n 8 --frozen-file "$scratch/frozen" --output "$scratch/pictures"
mv "$scratch/pictures/circuit.svg" . && rm -r "$scratch"

# The files of a table are joined into one, since a run resumes only its own.
table() {
  local name=$1 flags
  shift
  [ -e "$name.csv" ] && return
  for flags; do
    meragen simulate $flags --output part.csv --force >&2
    [ "$flags" = "$1" ] && cat part.csv || tail -n +2 part.csv
  done >"$name.tmp"
  mv "$name.tmp" "$name.csv" && rm part.csv
}
table lengths "--points 2.5 --errors 2000 --family "{mera,polar}" --n "{256,300,512,600,1000,1024,1025,2048}
table undetected "--n 128 --k 48 --points -10 --errors 1e9 --list-size "{1,2,4,8,16,32}" --crc "{{4,6,8,11}" --max-frames 5e4","16 --max-frames 5e5"}
table short-checks "--list-size 32 --errors 2000 --n "{"128 --points 2.5","256 --points 2","1024 --points 1.5"}" --crc "{none,4,6,8,11,16}
table polar-checks "--family polar --list-size 32 --errors 2000 --n 128 --points 2.5 --crc "{4,8,11,16}
table long-lists "--crc 16 --errors 200 --list-size "{128,1024}" --n "{"128 --k 64 --points 2.5","1024 --k 496 --points 1.5"}
table long-undetected "--n 128 --k 48 --points -10 --errors 1e9 --max-frames 2e4 --crc "{11,16}" --list-size "{128,1024}
table list-designs "--n 1024 --k 496 --crc 16 --list-size 8 --points 1.5,2 --errors 300 --design-probability 0."{29,33203125,36,41}
