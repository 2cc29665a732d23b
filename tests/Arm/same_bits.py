"""Compares the datasets at the root of two result files byte by byte, so that the signs of 0 and of NaN count too.

    /usr/bin/python3 same_bits.py FIRST.h5 SECOND.h5
"""

import sys

import h5py
import numpy as np


def datasets(path: str) -> dict[str, np.ndarray]:
    with h5py.File(path) as result:
        return {name: np.asarray(item[()]) for name, item in result.items() if isinstance(item, h5py.Dataset)}


def difference(first: np.ndarray | None, second: np.ndarray | None) -> str | None:
    if first is None or second is None:
        return "in one file only"
    if (first.shape, first.dtype) != (second.shape, second.dtype):
        return f"{first.shape} of {first.dtype} against {second.shape} of {second.dtype}"
    pairs = [(a, b) for a, b in zip(first.flat, second.flat) if np.array(a).tobytes() != np.array(b).tobytes()]
    if not pairs:
        return None
    a, b = (f"{value!r} ({np.array(value).byteswap().tobytes().hex()})" for value in pairs[0])
    return f"{len(pairs)} of {first.size} values, the first {a} against {b}"


def main(first_path: str, second_path: str) -> int:
    first, second = datasets(first_path), datasets(second_path)
    names = sorted(first.keys() | second.keys())
    faults = [f"  {name}: {fault}" for name in names if (fault := difference(first.get(name), second.get(name)))]
    print(f"{len(names) - len(faults)} of {len(names)} datasets have the same bits", *faults, sep="\n")
    return 1 if faults or not names else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
