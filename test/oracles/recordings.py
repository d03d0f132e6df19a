"""Writes test/fixtures/recordings with SciPy, h5py, NumPy and EDFlib, which share no code with our readers.

    python3 test/oracles/recordings.py [SHARED_FOLDER]

Every signal is `signal(samples, channels)`, which the tests work out again. With the shared folder, it also
writes a checksum of each real recording there, as those libraries and pandas read it.
"""
import ctypes
import json
import sys
import tempfile
from pathlib import Path

import h5py
import numpy as np
import pandas as pd
from scipy.io import loadmat, savemat

OUT = Path(__file__).parent.parent / "fixtures" / "recordings"
edflib = ctypes.CDLL("libedf.so.1")


def signal(samples, channels):
    return ((np.arange(samples)[:, None] * 7 + np.arange(channels) * 13) % 101 - 50) / 4


def column(*runs):
    return np.concatenate([np.full(count, value, float) for value, count in runs])[:, None]


def write_mat5():
    def save(name, variables, packed=True):
        savemat(OUT / name, variables, do_compression=packed)

    protocol = dict(lsbmV=0.5, labelnames=np.array(["Fist", "Open"], object), sequence=[2, 1], timerest=50, timegest=50)
    save("003-007.mat", dict(p=protocol, raw=(4 * signal(180, 96) + 50).astype("uint16")))
    movements = np.stack([signal(240, 4)[:, :2], signal(240, 4)[:, 2:]], axis=2)
    session = dict(sF=20, cT=3, rT=3, nR=2, mov=np.array(["Open Hand", "Flexión"], object), tdata=movements)
    save("biopatrec.mat", dict(recSession=session))
    labels, repetitions = (column((0, 20), (a, 30), (0, 20), (b, 29)) for a, b in [(1, 1), (1, 2)])
    save("S4_E2_A1.mat", dict(emg=signal(100, 16), restimulus=labels, rerepetition=repetitions, subject=9, exercise=1))
    save("002-005-009.mat", dict(data=signal(20, 128), subject=2, gesture=5, trial=9))
    trial = dict(emg=signal(100, 3).T, fs=512, unit="mV", label=column((1, 60), (2, 40)))
    save("struct.mat", dict(trial=trial), packed=False)
    save("two-matrices.mat", dict(left=signal(100, 2), right=signal(100, 3).astype("float32")))


def write_mat73(name, variables):
    with h5py.File(OUT / name, "w", userblock_size=512) as file:
        for key, value in variables.items():
            file.create_dataset(key, data=value.T, compression="gzip").attrs["MATLAB_class"] = np.bytes_("double")
    with open(OUT / name, "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\x00\x02IM")


def write_npy():
    np.save(OUT / "rows.npy", signal(70, 3))
    np.save(OUT / "fortran-big-endian.npy", np.asfortranarray(signal(70, 3).astype(">f4")))
    np.save(OUT / "channels-first.npy", np.ascontiguousarray(signal(70, 3).T.astype("f4")))


def write_edf(name, kind):
    handle = edflib.edfopen_file_writeonly(str(OUT / name).encode(), kind, 3)
    for index, (label, unit, rate) in enumerate([(b"EMG a", b"uV", 50), (b"Accel", b"g", 10), (b"EMG b", b"uV", 50)]):
        edflib.edf_set_label(handle, index, label)
        edflib.edf_set_physical_dimension(handle, index, unit)
        edflib.edf_set_samplefrequency(handle, index, rate)
        edflib.edf_set_digital_minimum(handle, index, -400)
        edflib.edf_set_digital_maximum(handle, index, 400)
        edflib.edf_set_physical_minimum(handle, index, ctypes.c_double(-75))
        edflib.edf_set_physical_maximum(handle, index, ctypes.c_double(125))
    for record in np.split(4 * signal(150, 2) - 100, 3):
        for counts in [record[:, 0], np.zeros(10), record[:, 1]]:
            edflib.edfwrite_digital_samples(handle, np.ascontiguousarray(counts, "i4").ctypes)
    for onset, duration, text in [(0.2, 1, "fist"), (2, 0.5, "Flexión")]:
        ticks = [ctypes.c_longlong(round(seconds * 10000)) for seconds in (onset, duration)]
        edflib.edfwrite_annotation_utf8(handle, *ticks, text.encode())
    edflib.edfclose_file(handle)


def write_wfdb():
    (4 * signal(70, 2) + 10).astype("<i2").tofile(OUT / "record.dat")
    lines = ["record 2 2048 70", "record.dat 16 4(10)/mV 16 0 0 0 0 F1", "record.dat 16 4000/V 16 10 0 0 0 F2"]
    (OUT / "record.hea").write_text("\n".join(lines) + "\n")


def read_edf(path, signals, samples):
    content = bytearray(path.read_bytes())
    count = int(content[252:256])
    # EDFlib refuses a whole file for one signal whose physical range is empty, so give the unwanted ones a range.
    for index in set(range(count)) - set(signals):
        low, high = (slice(at, at + 8) for at in (256 + 104 * count + 8 * index, 256 + 112 * count + 8 * index))
        if content[low] == content[high]:
            content[high] = b"999     "
    header = ctypes.create_string_buffer(2**22)
    with tempfile.NamedTemporaryFile() as copy:
        Path(copy.name).write_bytes(content)
        assert edflib.edfopen_file_readonly(copy.name.encode(), header, 0) == 0, path
    handle = ctypes.c_int.from_buffer(header).value
    values = np.zeros((len(signals), samples))
    for row, index in zip(values, signals):
        assert edflib.edfread_physical_samples(handle, index, samples, row.ctypes) == samples
    edflib.edfclose_file(handle)
    return values.T


def checksums(data):
    formats = data / "formats"
    trial = loadmat(data / "flexemg/001-Session1Train/001-002.mat", squeeze_me=True)
    session = loadmat(data / "biopatrec-db1/1.mat", squeeze_me=True)["recSession"]
    recordings = {
        "formats/delsys-trigno.csv": pd.read_csv(formats / "delsys-trigno.csv", skiprows=17).filter(like="EMG"),
        "formats/trigno-mixed-rates.edf": read_edf(formats / "trigno-mixed-rates.edf", [0, 7], 3777),
        "formats/two-grids.edf": read_edf(formats / "two-grids.edf", range(128), 1000),
        "formats/sleep.bdf": read_edf(formats / "sleep.bdf", [4], 300),
        "formats/openbci-v4.txt": pd.read_csv(formats / "openbci-v4.txt", comment="%", header=None).iloc[:, 1:9],
        "formats/openbci-v6.txt": pd.read_csv(formats / "openbci-v6.txt", comment="%").filter(like="EXG"),
        "formats/emg_healthy.hea": np.fromfile(formats / "emg_healthy.dat", "<i2")[:, None] / 10000,
        "formats/uci-gestures.txt": pd.read_csv(formats / "uci-gestures.txt", sep="\t").filter(like="channel"),
        "formats/otb-export.mat": loadmat(formats / "otb-export.mat")["Data"][0, 0],
        "flexemg/001-Session1Train/001-002.mat": trial["raw"][:, :64] * trial["p"]["lsbmV"].item(),
        "biopatrec-db1/1.mat": np.concatenate(np.moveaxis(session["tdata"].item(), 2, 0)),
        "ninapro-db1/S1_A1_E1.mat": loadmat(data / "ninapro-db1/S1_A1_E1.mat")["emg"],
        "myo-armband/male0.csv": pd.read_csv(data / "myo-armband/male0.csv").filter(like="ch"),
    }
    sums = {}
    for name, table in recordings.items():
        values = np.asarray(table, "f4").astype("f8").ravel()
        # The weights make the sum depend on the order of the values.
        weighted = values * (1 + np.arange(values.size) % 97)
        sums[name] = dict(samples=len(table), channels=table.shape[1], sum=weighted.sum(), size=abs(weighted).sum())
    (OUT / "shared-checksums.json").write_text(json.dumps(sums, indent=1) + "\n")


OUT.mkdir(parents=True, exist_ok=True)
write_mat5()
grids = signal(90, 128).reshape(90, 2, 8, 8).transpose(1, 0, 3, 2)
classes, counts = (column((0, 10), (a, 30), (0, 20), (b, 30)) for a, b in [(65, 65), (1, 2)])
write_mat73("s1.mat", dict(emg_extensors=grids[0], emg_flexors=grids[1], adjusted_class=classes, adjusted_repetition=counts))
write_mat73("v73.mat", dict(emg=signal(100, 3).T, Fs=np.array([[2000.0]])))
write_npy()
write_edf("annotated.edf", 1)
write_edf("annotated.bdf", 3)
write_wfdb()
if len(sys.argv) > 1:
    checksums(Path(sys.argv[1]) / "data")
