#!/usr/bin/env bash
# Sends datagrams through noise to the responder on an emulated Cortex-M0+, and prints the answers that come back.
# It needs the meragen command, a C compiler, and Debian's gcc-arm-none-eabi, libnewlib-arm-none-eabi and qemu-system-arm.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
cd "$(mktemp -d)"
trap 'rm -rf "$PWD"' EXIT

warnings=(-std=c99 -Wall -Wextra -pedantic -Werror)

meragen export --datagrams --name radio --max-bytes 30 --list-size 8 --marker --output . >&2
arm-none-eabi-gcc -mcpu=cortex-m0plus -mthumb -Os "${warnings[@]}" -ffunction-sections -fdata-sections \
  -Wl,--gc-sections -nostartfiles -T "$here/memory.ld" -I. "$here/responder.c" "$here/emulated.c" radio.c -o responder.elf
arm-none-eabi-size responder.elf >&2
cc "${warnings[@]}" "$here/../air.c" -lm -o air

for request in 'hi' 'battery?' 'open valve 12' 'report every five minutes'; do
  echo "$request" | meragen datagrams encode | od -An -v -tx1 | tr -d ' \n'
  echo
done | ./air int8 >heard

# QEMU prints what the firmware sends on standard error.
qemu-system-arm -M microbit -display none -semihosting -kernel responder.elf 2>&1 </dev/null | ./air |
  meragen datagrams decode --format float32
