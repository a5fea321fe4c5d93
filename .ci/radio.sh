# Each piece of advice in docs/gnu-radio.md, on GNU Radio itself.
install_tool radio
python3() { /usr/bin/python3 "$@"; }
block docs/gnu-radio.md python 1 >radio.py
head -c 30000 /dev/urandom >photo.jpg

source <(block docs/gnu-radio.md sh 1)
cmp photo.jpg received.jpg
source <(block docs/gnu-radio.md sh 2) >heard
test "$(cat heard)" = 'balloon 7 is at 31 km'

# A terminal sends Ctrl-C to a process group. A background job starts with that signal ignored, so env restores it.
export link
setsid env --default-signal=INT PATH="/usr/bin:$PATH" bash <(block docs/gnu-radio.md sh 3) 2>turns &
wait_until grep -q 'message 2,' turns
kill -INT -- -$!
wait $! || true
wait_until test -e both.bin
cat turns
cmp both.bin <(cat photo.jpg heard) || cmp both.bin <(cat heard photo.jpg)

# Packets of many lengths go from one kissutil to another. Each exits when its standard input ends.
for length in 1 2 5 12 30 33 64 100 127 200 250 255; do
  echo "N0CALL>APRS:$(base64 -w 0 photo.jpg | head -c $length)"
done >packets
PATH="/usr/bin:$PATH" bash <(block docs/gnu-radio.md sh 4) 2>quality &
wait_until test -e sender -a -e receiver
has_all_packets() { test "$(grep -c N0CALL kissed)" = 12; }
: >kissed
{ wait_until has_all_packets; } | stdbuf -oL kissutil -p ./receiver >kissed &
{ sleep 2; cat packets; wait_until grep -q 'datagram 1:' quality; sleep 1; } | kissutil -p ./sender
wait_until has_all_packets
cat quality
sed -n 's/^\[0\] //p' kissed | diff packets -
grep -q ', [1-9][0-9]* bits corrected' quality

# through BLOCKS: connects the blocks, from the file "in" to the file "out". No search follows, which would hide a wrong sign.
through() {
  python3 - <<PYTHON
from gnuradio import blocks, digital, gr
import numpy
sent = numpy.fromfile("in", numpy.complex64)
noise = numpy.random.default_rng(1).normal(0, 0.45, len(sent))
noisy = lambda: blocks.vector_source_c(sent + noise)
packed = lambda: blocks.file_source(1, "in")
real, bpsk = blocks.complex_to_real(), digital.constellation_bpsk().base()
out = lambda size: blocks.file_sink(size, "out")
graph = gr.top_block()
graph.connect($1)
graph.run()
PYTHON
}
arrives() { meragen decode out --format-version 2 --list-size 8 "$@" | cmp - photo.jpg; }

meragen encode photo.jpg $link --output in
through 'noisy(), real, out(4)'
arrives --format float32
through 'noisy(), real, blocks.float_to_char(1, 32), out(1)'
arrives --format int8
through 'noisy(), real, blocks.float_to_short(1, 8000), out(2)'
arrives --format int16
through 'noisy(), real, blocks.multiply_const_ff(32), blocks.add_const_ff(128), blocks.float_to_uchar(), out(1)'
arrives --format uint8
through 'noisy(), real, blocks.multiply_const_ff(0.25), blocks.wavfile_sink("out", 1, 48000, blocks.FORMAT_WAV, blocks.FORMAT_PCM_16)'
arrives
through 'noisy(), real, digital.binary_slicer_fb(), out(1)'
arrives --format unpacked --invert-sign
through 'noisy(), digital.constellation_decoder_cb(bpsk), out(1)'
arrives --format unpacked --invert-sign
through 'noisy(), real, digital.binary_slicer_fb(), blocks.pack_k_bits_bb(8), out(1)'
arrives --format bits --msb-first --invert-sign

meragen encode photo.jpg --format-version 2 --format bits --msb-first --output in --force
through 'packed(), blocks.unpack_k_bits_bb(8), digital.chunks_to_symbols_bc(bpsk.points()), out(8)'
arrives --format complex64 --invert-sign

# The modulator shapes its pulses, so this takes one sample of each symbol and searches past the filter's delay.
head -c 128 /dev/zero >>in
through 'packed(), digital.generic_mod(bpsk, differential=False, samples_per_symbol=2), blocks.keep_m_in_n(8, 1, 2, 0), out(8)'
arrives --format complex64 --search
