"""Checks the vectors of datagrams against docs/datagram-format.md, and shares no code with the library."""

import json
import pathlib
import re
import sys
from fractions import Fraction
from math import ceil

ROOT = pathlib.Path(__file__).parent.parent
PAGE = (ROOT / "docs/datagram-format.md").read_text(encoding="utf-8")
MARKER = bytes.fromhex(re.search(r"The marker is `(\w+)`", PAGE)[1])
FIRST, *OF_BITS = [int(word, 16) for word in re.findall(r"^(?:first|bit \d+) +(\w{36})$", PAGE, re.M)]
RATES = ["1/4", "1/3", "1/2", "2/3", "3/4", "7/8"]
TABLES = (ROOT / "src/Runtime/Link/Datagrams/MeraGen.Ranks.hex").read_text().split("\n\n")
RANKS = {len(table): table for table in map(bytes.fromhex, TABLES)}
MOTHERS = sorted(
    {eighths * 2**power // 8 for power in range(3, 16) for eighths in (5, 6, 8) if eighths * 2**power % 64 == 0}
)

# The polynomial, the initial value and the final XOR of docs/codes.md, by the number of bits.
CRCS = {
    4: (0x9, 0, 1),
    6: (0x03, 0, 0x1F),
    8: (0x07, 0xFF, 0),
    11: (0x621, 0, 0x03D),
    16: (0x1021, 0xFFFF, 0),
    24: (0x00065B, 0x555555, 0),
    32: (0x04C11DB7, 0xFFFFFFFF, 0),
}


def with_crc(bits, width):
    polynomial, register, final = CRCS[width]
    for bit in bits:
        carry = (register >> width - 1 & 1) ^ bit
        register = (register << 1 ^ polynomial * carry) % 2**width
    return bits + [(register >> width - 1 - i ^ final >> i) & 1 for i in range(width)]


def apply_circuit(x):
    stride = 1
    while stride < len(x):
        for i in range(len(x) - stride):
            if i & stride:
                x[i] ^= x[i + stride]
        for i in range(len(x)):
            if not i & stride:
                x[i] ^= x[i + stride]
        stride *= 2


def body(payload, crc, b):
    bits = with_crc([byte >> i & 1 for byte in payload for i in range(8)], crc)
    k, n = len(bits), 8 * b
    mother = next((size for size in MOTHERS if n <= size + (0 if 10 * k > 7 * n else size // 32)), 32768)
    wires = min(n, mother) if 5 * k > 3 * n else mother
    m = (wires - 1).bit_length()
    outputs = [0] * 2**m
    best = sorted(range(wires), key=lambda position: (RANKS[mother][position], -position))[:k]
    for position, bit in zip(sorted(best), bits):
        outputs[position] = bit
    apply_circuit(outputs)

    sent, i, h = [], 0, ceil(m / 2)
    while len(sent) < n:
        x = (i * 0x9E37 + 0x79B9) % 2**m
        x = (x ^ x >> h) * 0x85EB % 2**m
        x ^= x >> h
        if x < wires:
            sent.append(outputs[x])
        i += 1

    result, s = bytearray(), (65536 * len(payload) + b) * 0x9E3779B9 % 2**32
    for start in range(0, n, 8):
        s ^= (s << 13) % 2**32
        s ^= s >> 17
        s ^= (s << 5) % 2**32
        result.append(sum(bit << place for place, bit in enumerate(sent[start : start + 8])) ^ s >> 24)
    return bytes(result)


def burst(payload, crc, rate, has_marker):
    r = RATES.index(rate)
    word = FIRST
    for bit, row in enumerate(OF_BITS):
        word ^= row * (6 * len(payload) + r >> bit & 1)
    header = word.to_bytes(18, "big")[: [18, 12, 6, 6, 6, 6][r]]
    b = ceil((8 * len(payload) + crc) / (8 * Fraction(rate)))
    return (MARKER if has_marker else b"") + header + body(payload, crc, b)


def main():
    rows = [json.loads(line) for line in (ROOT / "tests/MeraGen.Tests/Vectors/datagrams.jsonl").open()]
    for number, row in enumerate(rows, 1):
        payload, sent = bytes.fromhex(row["payload"]), bytes.fromhex(row["sent"])
        if "rate" in row:
            expected = burst(payload, row["crc"], row["rate"], row["marker"])
        else:
            expected = body(payload, row["crc"], len(sent))
        if expected != sent:
            sys.exit(f"Vector {number} is not what the page defines.")
    print(f"{len(rows)} vectors of datagrams are what the page defines.")


main()
