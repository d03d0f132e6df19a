"""The features and the connectivity model in NumPy, SciPy and scikit-learn, timed on noise. Prints milliseconds as JSON."""
import json
import sys
import time

import numpy as np
from scipy import linalg, signal
from sklearn.covariance import ledoit_wolf_shrinkage

task, channels, samples, windows, gestures = sys.argv[1], *map(int, sys.argv[2:])
random = np.random.default_rng(1)


def timed(work):
    start = time.perf_counter()
    work()
    return 1000 * (time.perf_counter() - start)


def median_ms(work):
    x = random.normal(size=(samples, channels))
    return float(np.median([timed(lambda: work(x)) for _ in range(windows)]))


def massa(x):
    density = signal.welch(x, 2048, nperseg=min(256, samples), axis=0)[1]
    return np.concatenate([np.abs(np.diff(x, axis=0)).sum(0), np.sqrt((x**2).mean(0)), density.ravel()])


def hudgins(x):
    slopes = np.diff(x, axis=0)
    crossings = [(y[1:] * y[:-1] < 0).sum(0) for y in (x, slopes)]
    return np.concatenate([np.abs(x).mean(0), np.abs(slopes).sum(0), *crossings])


def map_eigenvalues(matrix, change):
    values, vectors = np.linalg.eigh(matrix)
    return (vectors * change(values)) @ vectors.T


def covariances(x):
    plain = [np.cov(np.diff(x, order, axis=0).T) for order in range(2 if channels <= 16 else 1)]
    return [c + 1e-3 * np.trace(c) / channels * np.eye(channels) for c in plain]


upper = np.triu_indices(channels)


def tangent(x, whiteners):
    edges = [map_eigenvalues(w @ c @ w, np.log)[upper] for w, c in zip(whiteners, covariances(x))]
    return np.concatenate(edges + [np.log(np.abs(np.diff(x, order, axis=0)).mean(0)) for order in range(3)])


def discriminant(features, labels):
    means = np.array([features[labels == label].mean(0) for label in range(gestures)])
    residuals = features - means[labels]
    residuals /= residuals.std(0)
    shrinkage = ledoit_wolf_shrinkage(residuals, assume_centered=True)
    shrunk = (1 - shrinkage) * residuals.T @ residuals / len(labels) + shrinkage * np.eye(features.shape[1])
    return linalg.solve(shrunk, means.T, assume_a="pos")


def calibrate(stream):
    """As ours: a centre from some windows, three thinned fits without a repetition, and one on everything."""
    cut = [stream[i * (samples // 5) :][:samples] for i in range(windows)]
    spaced = np.linspace(0, windows - 1, 500 if channels < 64 else 200).astype(int)
    centre = np.mean([[map_eigenvalues(c, np.log) for c in covariances(cut[i])] for i in spaced], axis=0)
    whiteners = [map_eigenvalues(c, lambda values: np.exp(-values / 2)) for c in centre]
    features = np.array([tangent(x, whiteners) for x in cut])
    repetitions, labels = np.divmod(np.arange(windows) * 3 * gestures // windows, gestures)
    for held_out in range(4):
        rows = np.flatnonzero(repetitions != held_out)[:: 3 if held_out < 3 and features.shape[1] > 600 else 1]
        discriminant(features[rows], labels[rows])


if task == "calibrate":
    noise = random.normal(size=(windows * (samples // 5) + samples, channels))
    print(json.dumps(timed(lambda: calibrate(noise))))
elif task == "classify":
    identities = [np.eye(channels)] * 2
    weights = random.normal(size=(gestures, len(tangent(random.normal(size=(samples, channels)), identities))))
    print(json.dumps(median_ms(lambda x: weights @ tangent(x, identities))))
else:
    print(json.dumps(median_ms({"massa": massa, "hudgins": hudgins}[task])))
