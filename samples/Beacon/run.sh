#!/usr/bin/env bash
# Runs the beacon on an emulated ATmega328P, passes its bursts through noise, and prints what the gateway decodes.
# It needs the meragen command, a C compiler, and Debian's gcc-avr, avr-libc and simavr.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
cd "$(mktemp -d)"
trap 'rm -rf "$PWD"' EXIT

code=(--n 768 --k 368 --crc 16)
warnings=(-std=c99 -Wall -Wextra -pedantic -Werror)

meragen export --name link "${code[@]}" --output . >&2
avr-gcc -mmcu=atmega328p -DF_CPU=8000000UL -Os "${warnings[@]}" -ffunction-sections -fdata-sections \
  -Wl,--gc-sections -I. "$here/beacon.c" link.c -o beacon.elf
avr-size beacon.elf >&2
cc "${warnings[@]}" "$here/../air.c" -lm -o air

# simavr shows the UART's lines among its own.
simavr -m atmega328p -f 8000000 beacon.elf 2>&1 | grep -Eo '[0-9A-F]{32,}' | ./air |
  meragen decode "${code[@]}" --format-version 2 --format float32 --list-size 32 --search --all
