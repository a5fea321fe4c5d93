# The tool, installed from its package, alone and under MPI on this host.
install_tool tool

counts() { cut -d, -f 6,7,14 "$1"; }
run=(./meragen simulate --n 1024 --points 1.5,2 --errors 1e9 --threads 1)
"${run[@]}" --max-frames 20480 --output whole.csv
mpirun() { mpirun.openmpi --host localhost:2 --oversubscribe --allow-run-as-root --mca plm_rsh_agent false --mca oob_tcp_if_include lo "$@"; }
mpich() { mpiexec.mpich -launcher fork -hosts localhost -localhost localhost "$@"; }
for launcher in mpirun mpich; do
  $launcher -n 2 "${run[@]}" --max-frames 10240 --output $launcher.csv
  ./meragen merge $launcher.shard0.csv $launcher.shard1.csv --output merged.csv --force
  diff <(counts whole.csv) <(counts merged.csv)
done
./meragen plot merged.csv --output merged.svg

./meragen encode --format int8 <"$root/README.md" | ./meragen decode --format int8 | cmp - "$root/README.md"

if ./meragen simulate --n 1 --points 1 2>error; then exit 1; fi
test "$(wc -l <error)" = 1

# A reader that leaves ends an endless input, with a failure.
timeout 60 ./meragen encode </dev/zero 2>error | head -c 10 >/dev/null && exit 1
grep -qi 'broken pipe' error

# A message comes out while its pipe is still open.
echo live | ./meragen encode --format-version 2 >signal
mkfifo input output
./meragen decode --format-version 2 <input >output &
exec 3>input 4<output
cat signal >&3
read -r -t 60 line <&4
exec 3>&-
wait $!
test "$line" = live

# A stop or a hang-up ends the signal, and the file that has arrived is kept.
for stop in TERM HUP; do
  exec 3<>input
  env --default-signal=HUP ./meragen decode --format-version 2 --all --output $stop.bin <input 2>$stop.log &
  cat signal >&3
  wait_until grep -q 'message 1,' $stop.log
  kill -$stop $!
  wait $!
  exec 3>&-
  test "$(cat $stop.bin)" = live
done

# A port that closes on a session leader, as a service is one, must not have become its terminal.
socat pty,link=port,raw,echo=0 pty,link=far,raw,echo=0 &
line=$!
wait_until test -e far
setsid --wait ./meragen decode port --format-version 2 --all --output service.bin 2>service.log &
cat signal >far
wait_until grep -q 'message 1,' service.log
test "$(cut -d ' ' -f 7 /proc/$!/stat)" = 0
kill $line
wait $!
test "$(cat service.bin)" = live

# sox and NumPy read what encode writes, and decode reads what they make of it.
./meragen encode "$root/README.md" --output sent.wav --sample-rate 9600
./meragen encode "$root/README.md" --output sent.npy
test "$(sox --info -r sent.wav)" = 9600
sox sent.wav -b 24 right.wav remix 0 1v0.5
/usr/bin/python3 - <<'PYTHON'
import numpy
sent = numpy.load("sent.npy")
numpy.save("columns.npy", numpy.array([0 * sent, sent]).T)
numpy.save("long.npy", sent.astype(numpy.longdouble))
numpy.save("half.npy", sent.astype(numpy.float16))
numpy.save("packed.npy", numpy.packbits(sent < 0, bitorder="little"))
PYTHON
for file in right.wav columns.npy long.npy half.npy packed.npy; do
  ./meragen decode $file | cmp - "$root/README.md"
done

# An output that does not block takes more than a pipe holds. dd sets the flag, and the slow reader lets the pipe fill.
head -c 300000 /dev/urandom >large
{ dd count=0 oflag=nonblock status=none </dev/null && ./meragen encode large; } | { sleep 3 && ./meragen decode; } | cmp - large

# A serial port in raw mode, as standard input and by name. VMIN = 0 is how pyserial leaves one.
# With TERM set, .NET would send its keypad codes down the line.
export TERM=xterm
for minimum in 0 1; do
  socat pty,link=port$minimum,raw,echo=0 pty,link=far$minimum,raw,echo=0 &
  wait_until test -e far$minimum
  stty -F port$minimum min $minimum time 0
  exec 5<port$minimum
  head -c 1000 large | ./meragen encode --format-version 2 --name $minimum >far$minimum
  if [ $minimum = 0 ]; then port=-; else port=port$minimum; fi
  timeout 60 ./meragen decode $port --format-version 2 --count 1 <&5 | cmp - <(head -c 1000 large)
  kill $!
done

# A bare name that is a relative link, and a descriptor that stands for a file.
mkdir elsewhere && echo old >elsewhere/target && ln -s elsewhere/target link.bin
./meragen decode signal --format-version 2 --output link.bin --force
./meragen decode signal --format-version 2 --output /dev/stdout >>elsewhere/target
test -L link.bin
test "$(cat elsewhere/target)" = $'live\nlive'

# The manual's examples, in order. In place of Slurm, the tasks of an array run one after the other.
sbatch() {
  local last=${1#--array=0-} task
  for ((task = 0; task <= last; task++)); do
    SLURM_ARRAY_TASK_ID=$task SLURM_ARRAY_TASK_MIN=0 SLURM_ARRAY_TASK_MAX=$last SLURM_ARRAY_TASK_COUNT=$((last + 1)) sh -c "${*: -1}"
  done
}
mkdir manual && cd manual
block docs/tool.md sh 0 >examples.sh
source examples.sh >output
cmp rates.svg received.svg
test -s array.shard3.csv
