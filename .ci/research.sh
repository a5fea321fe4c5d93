# The examples of docs/research.md, under Debian's NumPy and Octave.
install_tool research
block docs/research.md python 1 >example.py
/usr/bin/python3 example.py | diff <(block docs/research.md console 1) -
block docs/research.md matlab 1 >example.m
octave-cli --norc --quiet example.m | diff <(block docs/research.md console 2) -
source <(block docs/research.md sh 0)
grep -q 'ML lower bound' list.svg

# NumPy reads the matrices, and they agree with frames that it has written as text and in Fortran's order.
/usr/bin/python3 - <<'PYTHON'
import subprocess

import numpy as np

generator, offset, checks = (np.load(f"matrices/{name}.npy") for name in ["generator", "offset", "parity-check"])
messages = np.random.default_rng(1).integers(0, 2, (100, 64))
np.savetxt("bits.txt", messages, header="messages")
np.save("bits.npy", np.asfortranarray(messages))
for name in ["bits.txt", "bits.npy"]:
    subprocess.run(f"meragen frames encode --n 128 --k 64 --crc 11 {name} --output sent.csv --force".split(), check=True)
    sent = np.loadtxt("sent.csv", delimiter=",")
    assert np.array_equal(sent, (messages @ generator + offset) % 2)
    assert not ((sent + offset) @ checks.T % 2).any()
PYTHON
