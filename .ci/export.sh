# The examples of docs/export.md, the sizes of exported C, and the two samples on emulated processors.
install_tool export
source <(block docs/export.md sh 1)
block docs/export.md c 1 >main.c
source <(block docs/export.md sh 2) >printed
diff <(block docs/export.md console 1) printed
for compiler in gcc clang; do
  for level in -O0 -O1 -O2 -O3; do
    $compiler $level -Ifirmware main.c firmware/uplink.c -o hello && ./hello | diff printed -
  done
done

# Each compiler takes it as C and as C++, at the longest length too, whose tables and workspace no AVR can hold.
meragen export --name longest --n 32768 --k 32000 --crc 32 --list-size 2 --output firmware
meragen export --name radio --datagrams --max-bytes 60 --marker --output firmware
for compiler in 'avr-gcc -mmcu=atmega328p' 'arm-none-eabi-gcc -mcpu=cortex-m0plus -mthumb' gcc clang; do
  for language in 'c -std=c99' 'c++ -std=c++11'; do
    $compiler -x $language -Os -Wall -Wextra -pedantic -Werror -c firmware/uplink.c firmware/longest.c firmware/radio.c
  done
done

"$root/benchmarks/Export/measure.sh" | tee sizes

# fits ROW PROCESSOR FLASH RAM, where the rows of lists name no processor
fits() {
  awk -F ' *[|] *' -v row="$1" -v processor="$2" -v flash="$3" -v ram="$4" \
    '{ at = processor == "" ? 3 : 4 }
    $2 == row && (at == 3 || $3 == processor) && $at <= flash && $(at + 1) <= ram { found = 1 }
    END { exit !found }' sizes ||
    { echo "$1 does not fit $3 bytes of flash and $4 of RAM on ${2:-Cortex-M0+}." >&2; return 1; }
}
for processor in Cortex-M0+ ATmega328P; do
  fits 'Encoder, (1024, 496), CRC-16' $processor 1500 64
  fits 'Systematic encoder, (1024, 496), CRC-16' $processor 1500 64
  fits 'The same with the message sender' $processor 5000 320
done
fits 'Decoder, (256, 128)' Cortex-M0+ 20000 4000
fits 'Decoder, (1024, 512)' Cortex-M0+ 36000 12000
fits 'Sender of datagrams up to 60 bytes' ATmega328P 6000 320
fits 'Datagrams up to 14 bytes, list of 8' '' 10000 7000
fits 'Datagrams up to 60 bytes, list of 4' '' 12000 15000
fits 'Datagrams up to 60 bytes, list of 8' '' 12000 28000

"$root/samples/Responder/run.sh" | diff <(block docs/export.md console 2) -
"$root/samples/Beacon/run.sh" | diff <(block docs/export.md console 3) -
