"""Makes a large MAT v7.3 file in the Malešević layout, for `node bench/recordings.js replay FILE`.

    python3 bench/malesevic.py FILE [GIGABYTES]

The size is that on the disk. One compressed chunk of noise is written over and over, so it takes seconds.
"""
import sys
import zlib

import h5py
import numpy as np

CHUNK_SAMPLES = 2048
path, gigabytes = sys.argv[1], float(sys.argv[2]) if len(sys.argv) > 2 else 2
chunk = zlib.compress(np.random.default_rng(1).normal(size=(8, 8, CHUNK_SAMPLES)).tobytes(), 1)
chunks = int(gigabytes * 1e9 / 2 / len(chunk)) + 1
samples = chunks * CHUNK_SAMPLES
period = np.arange(samples) // (5 * 2048)
active = period % 2

with h5py.File(path, "w", userblock_size=512) as file:
    for name in ["emg_extensors", "emg_flexors"]:
        grid = file.create_dataset(name, (8, 8, samples), "f8", chunks=(8, 8, CHUNK_SAMPLES), compression="gzip")
        for index in range(chunks):
            grid.id.write_direct_chunk((0, 0, index * CHUNK_SAMPLES), chunk)
    for name, values in [("adjusted_class", period // 10 % 65 + 1), ("adjusted_repetition", period // 2 % 5 + 1)]:
        file.create_dataset(name, data=(active * values)[None].astype("f8"), compression="gzip", compression_opts=1)
with open(path, "r+b") as file:
    file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\x00\x02IM")
print(samples, "samples")
