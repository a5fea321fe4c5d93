#!/usr/bin/env bash
# Prints the flash, RAM and cycles of exported C on two emulated processors. It needs the meragen command, and the
# packages that .ci/install names.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
boards=$here/../../tests/Boards
cd "$(mktemp -d)"
trap 'rm -rf "$PWD"' EXIT

small=(-std=c99 -Os -ffunction-sections -fdata-sections -Wl,--gc-sections -I. -I"$boards")
arm() { arm-none-eabi-gcc -mcpu=cortex-m0plus -mthumb -nostartfiles "${small[@]}" "$@"; }
avr() { avr-gcc -mmcu=atmega328p "${small[@]}" "$@"; }

# Each of these prints the stack and the cycles of the call that its arguments name.
run_arm() {
  arm -D"$1" link.c "$here/call.c" "$boards/cortex-m0.c" -T "$boards/cortex-m0.ld" -o program
  local qemu=(qemu-system-arm -M microbit -display none -semihosting -kernel program)
  local stack
  stack=$("${qemu[@]}" -singlestep -d exec,nochain -D trace 2>&1)
  echo $((16#$stack)) "$(awk -v function_name="$2" -f "$here/cycles.awk" <(arm-none-eabi-objdump -d program) trace)"
}
run_avr() {
  avr -D"$1" link.c "$here/call.c" "$boards/atmega.c" -o program
  printf '%d %d\n' $(simavr -m atmega328p -f 16000000 program 2>&1 | grep -Eo '[0-9A-F]{8}\.' | sed 's/^/0x/; s/\.//')
}

# row TITLE arm|avr CALL FUNCTION...: what the functions take when nothing else is linked, with the compiler's helpers.
row() {
  local title=$1 processor=$2 call=$3 functions=("${@:4}") text data bss stack cycles workspace=0
  local -A names=([arm]='Cortex-M0+' [avr]=ATmega328P) sizes=([arm]=arm-none-eabi-size [avr]=avr-size)
  $processor -nostartfiles link.c -Wl,-e,"${functions[0]}" "${functions[@]/#/-Wl,-u,}" -o alone
  read -r text data bss _ < <("${sizes[$processor]}" alone | tail -1)
  if ((data + bss > 0)); then
    echo "$title has $((data + bss)) bytes of static RAM on ${names[$processor]}." >&2
    exit 1
  fi

  read -r stack cycles < <("run_$processor" "$call" "${functions[0]}")
  [ "$call" != DECODER ] || workspace=$(awk '/#define LINK_WORKSPACE_BYTES/ { print $3 }' link.h)
  echo "| $title | ${names[$processor]} | $text | $((stack + workspace)) | $(((cycles + 500) / 1000)) |"
}

use() { meragen export --name link --output . --force "$@" >/dev/null; }

echo '| What is linked | Processor | Flash, bytes | RAM, bytes | Cycles, thousands |'
echo '| --- | --- | --- | --- | --- |'
use --n 1024 --k 496 --crc 16
for processor in arm avr; do row 'Encoder, (1024, 496), CRC-16' $processor ENCODER link_encode; done
for processor in arm avr; do
  row 'The same with the message sender' $processor SENDER link_message_frame link_message_frames
done
use --n 1024 --k 496 --crc 16 --systematic
for processor in arm avr; do row 'Systematic encoder, (1024, 496), CRC-16' $processor ENCODER link_encode; done
use --n 128
row 'Decoder, (128, 64)' avr DECODER link_decode
use --n 256
row 'Decoder, (256, 128)' arm DECODER link_decode
use --n 1024
row 'Decoder, (1024, 512)' arm DECODER link_decode
use --n 1024 --family polar
row 'Polar decoder, (1024, 512)' arm DECODER link_decode
