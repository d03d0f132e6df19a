"""The regression model of docs/proportional.md in scikit-learn, beside a linear one, on NinaPro DB1's glove.

Usage: python3 bench/peers/regression.py DATA/ninapro-db1/*.mat
"""
import sys

import numpy as np
from scipy import io, spatial
from sklearn import linear_model, metrics

LENGTH, STEP, TESTED = 40, 5, [2, 5, 7]
FLOOR_SHARE, LEVEL_SHARE, CENTRES, WIDTH, RIDGE_PER_ROW = 0.3, 0.6, 1500, 2, 2e-5


def scores(path):
    file = io.loadmat(path)
    stated = file["rerepetition"].ravel()
    # A rest joins the repetition before it.
    repetition = np.maximum(1, stated[np.maximum.accumulate(np.where(stated > 0, np.arange(len(stated)), 0))])
    last = np.arange(LENGTH - 1, len(stated), STEP)
    last = last[repetition[last] == repetition[last - LENGTH + 1]]
    halves = file["emg"][last[:, None] + np.arange(1 - LENGTH, 1)].reshape(len(last), 2, LENGTH // 2, -1)
    amplitudes, targets = np.sqrt((halves**2).mean(2)), file["glove"][last]
    test = np.isin(repetition[last], TESTED)
    logs = np.log(amplitudes + FLOOR_SHARE * amplitudes[~test].mean())
    standard = (logs - logs[~test].mean(0)) / logs[~test].std(0)
    features = (standard - LEVEL_SHARE * standard.mean(2, keepdims=True)).reshape(len(last), -1)
    train = features[~test]

    centres = train[((np.arange(CENTRES) + 0.5) * len(train) / CENTRES).astype(int)]
    width = WIDTH * np.sqrt((train**2).sum(1).mean())
    kernel = lambda points: np.exp(-spatial.distance.cdist(points, centres) / width)
    values, vectors = np.linalg.eigh(kernel(centres))
    nystroem = kernel(features) @ (vectors / np.sqrt(np.maximum(values, 1e-9)))
    rest = np.median(targets[~test & (file["restimulus"].ravel()[last] == 0)], axis=0)
    ridge = linear_model.Ridge(RIDGE_PER_ROW * len(train), fit_intercept=False).fit(nystroem[~test], targets[~test] - rest)
    linear = linear_model.LinearRegression().fit(train, targets[~test])
    estimates = [ridge.predict(nystroem[test]) + rest, linear.predict(features[test])]
    return [metrics.r2_score(targets[test], estimate) for estimate in estimates]


for path in sys.argv[1:]:
    print("{}: R² {:.3f}, linear {:.3f}".format(path, *scores(path)))
