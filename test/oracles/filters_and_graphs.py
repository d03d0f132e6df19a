"""Writes test/fixtures/signal/reference.json: filters by SciPy and PyWavelets, graphs by NumPy."""
import json
import warnings
from pathlib import Path

import numpy as np
import pywt
from scipy import signal

RATE = 1000
FREQUENCIES = [0, 5, 20, 50, 100, 150, 300, 450, 499]
random = np.random.default_rng(1)
rows = np.round(random.normal(size=(150, 2)) * 40 + [3000, -20]).astype(float)
rows[60, 1] = 9000


def rounded(values):
    return [float(f"{value:.7g}") for value in np.ravel(values)]


def sections(sos, x=rows):
    start = signal.sosfilt_zi(sos)[:, :, None] * x[0]
    response = abs(signal.sosfreqz(sos, FREQUENCIES, fs=RATE)[1])
    return {"values": rounded(signal.sosfilt(sos, x, axis=0, zi=start)[0]), "response": rounded(response)}


def butter(order, cutoff, kind, x=rows):
    return sections(signal.butter(order, cutoff, kind, fs=RATE, output="sos"), x)


def notches(frequencies, q):
    return sections(np.array([np.concatenate(signal.iirnotch(f, q, RATE)) for f in frequencies]))


def fir(order, cutoff, low):
    taps = signal.firwin(order + 1, cutoff, pass_zero=low, fs=RATE)
    values = signal.lfilter(taps, 1, rows, axis=0, zi=signal.lfilter_zi(taps, 1)[:, None] * rows[0])[0]
    return {"values": rounded(values), "response": rounded(abs(signal.freqz(taps, 1, FREQUENCIES, fs=RATE)[1]))}


def denoised(x, levels):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        smooth, *details = pywt.wavedec(x, "db7", level=levels, axis=0)
    threshold = np.median(abs(details[-1]), axis=0) / 0.6745 * np.sqrt(2 * np.log(len(x)))
    shrunk = [pywt.threshold(band, threshold, "soft") for band in details]
    return pywt.waverec([smooth, *shrunk], "db7", axis=0)[: len(x)]


def without_outliers(x):
    size = abs(x).mean(0)
    return np.where(abs(x) > size + 8 * x.std(0), size, x)


def strongest_correlations(x, k):
    strength = abs(np.corrcoef(x.T)) * (1 - np.eye(x.shape[1]))
    kept = strength * (strength >= np.sort(strength)[:, [-k]])
    return np.maximum(kept, kept.T)


def distance_weights(height, width):
    cells = np.argwhere(np.ones((height, width)))
    weights = 1 / (np.linalg.norm(cells[:, None] - cells, axis=-1) + np.eye(len(cells)) / 2)
    return weights / weights.sum(1, keepdims=True)


linear = [
    ({"kind": "highpass"}, butter(4, 20, "highpass")),
    ({"kind": "highpass", "order": 1, "cutoffHz": 0.5}, butter(1, 0.5, "highpass")),
    ({"kind": "lowpass", "order": 5, "cutoffHz": 120}, butter(5, 120, "lowpass")),
    ({"kind": "bandpass"}, butter(4, [20, 450], "bandpass")),
    ({"kind": "bandpass", "order": 3, "lowHz": 40, "highHz": 90}, butter(3, [40, 90], "bandpass")),
    ({"kind": "notch"}, notches([50], 30)),
    ({"kind": "notch", "frequencyHz": 125, "quality": 10, "harmonics": 6}, notches([125, 250, 375], 10)),
    ({"kind": "fir"}, fir(50, 20, False)),
    ({"kind": "fir", "pass": "low", "order": 21, "cutoffHz": 100}, fir(21, 100, True)),
    ({"kind": "envelope"}, butter(2, 5, "lowpass", abs(rows))),
]
per_window = [({"kind": "demean"}, rows - rows.mean(0)), ({"kind": "outliers"}, without_outliers(rows))]
per_window += [
    ({"kind": "wavelet", "levels": levels}, denoised(rows[:samples], levels))
    for samples, levels in [(150, 3), (65, 3), (10, 3), (5, 3), (2, 3), (101, 5)]
]
mixed = np.round(random.normal(size=(30, 7)) @ random.normal(size=(7, 7)) * 30 + 500)

reference = {
    "rows": rows.astype(int).tolist(),
    "frequenciesHz": FREQUENCIES,
    "linear": [{"options": options, **result} for options, result in linear],
    "perWindow": [{"options": options, "values": rounded(values)} for options, values in per_window],
    "correlation": {"rows": mixed.astype(int).tolist(), "weights": rounded(strongest_correlations(mixed, 2))},
    "distance3x2": rounded(distance_weights(3, 2)),
}
path = Path(__file__).parent.parent / "fixtures/signal/reference.json"
path.write_text(json.dumps(reference, separators=(",", ":")) + "\n")
