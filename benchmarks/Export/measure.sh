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

qemu=(qemu-system-arm -M microbit -global nrf51-soc.sram-size=65536 -display none -semihosting -kernel program)
for_qemu() { arm "$@" link.c "$boards/cortex-m0.c" -T "$boards/cortex-m0.ld" -o program; }

# traced FUNCTION QEMU_FLAG...: what the program prints, and the cycles of its first call of the function.
traced() {
  local printed
  printed=$("${qemu[@]}" "${@:2}" -singlestep -d exec,nochain -D trace 2>&1)
  echo $((16#$printed)) "$(awk -v function_name="$1" -f "$here/cycles.awk" <(arm-none-eabi-objdump -d program) trace)"
}

# Each of these prints the stack and the cycles of the call that its arguments name.
run_arm() {
  for_qemu -D"$1" "$here/call.c"
  traced "$2"
}
run_avr() {
  avr -D"$1" link.c "$here/call.c" "$boards/atmega.c" -o program
  printf '%d %d\n' $(simavr -m atmega328p -f 16000000 program 2>&1 | grep -Eo '[0-9A-F]{8}\.' | sed 's/^/0x/; s/\.//')
}

declare -A names=([arm]='Cortex-M0+' [avr]=ATmega328P) sizes=([arm]=arm-none-eabi-size [avr]=avr-size)

# flash arm|avr FUNCTION...: what the functions take when nothing else is linked, with the compiler's helpers.
flash() {
  local processor=$1 functions=("${@:2}") text data bss padding
  $processor -nostartfiles link.c -Wl,-e,"$2" "${functions[@]/#/-Wl,-u,}" -o alone
  read -r text data bss _ < <("${sizes[$processor]}" alone | tail -1)

  # Arm's linker script aligns this section, which then counts as RAM with nothing in it.
  padding=$("${sizes[$processor]}" -A alone | awk '$1 == ".persistent" && $2 < 4 { bytes = $2 } END { print bytes + 0 }')
  if ((data + bss > padding)); then
    echo "$2 has $((data + bss)) bytes of static RAM on ${names[$processor]}." >&2
    return 1
  fi
  echo "$text"
}

macro() { awk -v name="$1" '$1 == "#define" && $2 == name { print $3 }' link.h; }

# row TITLE arm|avr CALL FUNCTION...
row() {
  local text stack cycles workspace=0
  text=$(flash "$2" "${@:4}")
  read -r stack cycles < <("run_$2" "$3" "$4")
  [ "$3" != DECODER ] || workspace=$(macro LINK_WORKSPACE_BYTES)
  echo "| $1 | ${names[$2]} | $text | $((stack + workspace)) | $(((cycles + 500) / 1000)) |"
}

# list_row TITLE WORKSPACE FUNCTION...: a list runs too long to trace. So QEMU's timer counts its instructions, and one
# traced call gives the cycles of a tick.
list_row() {
  local text ticks cycles on_arm on_host
  text=$(flash arm "${@:3}")
  for_qemu -DONCE "$here/receive.c"
  read -r ticks cycles < <(traced "$3" -icount shift=6)
  for_qemu "$here/receive.c"
  on_arm=$("${qemu[@]}" -icount shift=6 2>&1)
  cc -std=c99 -O2 -I. -I"$boards" link.c "$here/receive.c" "$boards/host.c" -o on-host
  on_host=$(./on-host)
  printf '%d ' $(printf '0x%s ' $on_arm $on_host) |
    awk -v title="$1" -v text="$text" -v workspace="$(macro "$2")" -v ticks="$ticks" -v cycles="$cycles" '{
      unit = cycles / ticks / 1e6
      printf "| %s | %d | %d | %.1f | %.1f | %.1f | %.0f | %.0f |\n", title, text, workspace + $4,
        $1 * unit, $2 * unit, $3 * unit, $5 / 1000, $7 / 1000
    }'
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
use --datagrams --max-bytes 60
for processor in arm avr; do row 'Sender of datagrams up to 60 bytes' $processor DATAGRAM link_send; done
use --n 128
row 'Decoder, (128, 64)' avr DECODER link_decode
use --n 256
row 'Decoder, (256, 128)' arm DECODER link_decode
use --n 1024
row 'Decoder, (1024, 512)' arm DECODER link_decode
use --n 1024 --family polar
row 'Polar decoder, (1024, 512)' arm DECODER link_decode

echo
echo '| What is linked | Flash, bytes | RAM, bytes | Mean cycles, millions | A lost frame | Worst | Mean on a PC, µs | Worst |'
echo '| --- | --- | --- | --- | --- | --- | --- | --- |'
for limits in 14/8 60/4 60/8; do
  use --datagrams --max-bytes ${limits%/*} --list-size ${limits#*/}
  list_row "Datagrams up to ${limits%/*} bytes, list of ${limits#*/}" LINK_WORKSPACE_BYTES link_receive link_send
done
use --n 256 --k 112 --crc 16 --list-size 8
list_row 'Code (256, 112), CRC-16, list of 8' LINK_LIST_WORKSPACE_BYTES link_decode_list link_encode
