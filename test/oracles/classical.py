"""Writes test/fixtures/classical/*.json from NumPy, SciPy and scikit-learn. Run it from the project's root."""
import json

import numpy as np
from scipy import linalg, signal, spatial, stats
from sklearn import covariance, discriminant_analysis, linear_model, metrics, neighbors, preprocessing, svm
from sklearn.manifold import _t_sne

random = np.random.default_rng(4)


def write(name, content):
    with open(f"test/fixtures/classical/{name}.json", "w") as file:
        json.dump(content, file, default=lambda value: value.tolist(), separators=(",", ":"))


def rounded(values):
    return np.vectorize(lambda value: float(f"{value:.8g}"))(values)


def features(x, rate):
    slopes = np.diff(x, axis=0)
    return {
        "mav": np.abs(x).mean(0),
        "wl": np.abs(slopes).sum(0),
        "zc": (x[1:] * x[:-1] < 0).sum(0),
        "ssc": (slopes[1:] * slopes[:-1] < 0).sum(0),
        "rms": np.sqrt((x**2).mean(0)),
        "welch": rounded(signal.welch(x, rate, nperseg=min(256, len(x)), axis=0)[1].T.ravel()),
    }


windows = [random.integers(-99, 120, (samples, 2)) for samples in (65, 50, 530)]
write("features", [{"rows": x, "sampleRate": 2048, "expected": features(x.astype(float), 2048)} for x in windows])

# Class 3 is never predicted, class 4 is never true, and class 5 is neither.
truth = np.repeat([0, 1, 2, 3, 1], [30, 12, 20, 5, 13])
predicted = np.where((random.random(80) < 0.7) & (truth != 3), truth, random.choice([0, 1, 2, 4], 80))
scores = {"accuracy": metrics.accuracy_score(truth, predicted)}
for average in ("macro", "weighted"):
    found = metrics.precision_recall_fscore_support(truth, predicted, average=average, zero_division=0)
    scores.update(zip([average + name for name in ("Precision", "Recall", "F1")], found))
confusion = metrics.confusion_matrix(truth, predicted, labels=range(6))
write("scores", {"truth": truth, "predicted": predicted, "scores": scores, "confusion": confusion})

table = (0.8 + random.normal(0, 0.05, 7) + random.normal([[0], [0.02], [0.05]], [[0.01], [0.02], [0.04]], (3, 7))).round(3)
subjects, models = np.tile(np.eye(7), (3, 1)), np.repeat(np.eye(3), 7, axis=0)
without, full = (np.sum((x @ np.linalg.pinv(x) @ table.ravel() - table.ravel()) ** 2) for x in (subjects, np.hstack([subjects, models])))
f = ((without - full) / 2) / (full / 12)
contrasts = linalg.helmert(3)
spread = np.linalg.eigvalsh(contrasts @ np.cov(table) @ contrasts.T)
epsilon = spread.sum() ** 2 / (2 * (spread**2).sum())
write("statistics", {
    "table": table,
    "anova": [f, stats.f.sf(f, 2, 12), epsilon, stats.f.sf(f, 2 * epsilon, 12 * epsilon)],
    "pairs": [list(stats.ttest_rel(table[a], table[b])) for a, b in ((0, 1), (0, 2), (1, 2))],
    "tails": [[*case, stats.f.sf(*case)] for case in ((0.01, 1, 1), (3, 5, 95), (400, 1, 19), (1.1, 30, 3000), (0, 2, 4))],
})


def shrunk_weights(x, labels):
    means = np.array([x[labels == label].mean(0) for label in range(3)])
    residuals = x - means[labels]
    deviations = residuals.std(0)
    shrunk = covariance.ledoit_wolf(residuals / deviations, assume_centered=True)[0] * np.outer(deviations, deviations)
    return rounded(np.linalg.solve(shrunk, means.T).T.ravel())


cases = []
for rows, columns in ((45, 6), (12, 25)):
    labels = np.arange(rows) % 3
    x = (random.normal(size=(rows, columns)) + random.normal(size=(rows, 1)) + random.normal(size=(3, columns))[labels]).round(2)
    cases.append({"rows": x, "labels": labels, "weights": shrunk_weights(x, labels)})
write("discriminant", cases)


def regularised(x):
    c = np.cov(x.T, bias=True)
    return c + 1e-3 * np.trace(c) / len(c) * np.eye(len(c))


windows = (random.normal(0, 30, (6, 20, 3)) @ random.normal(size=(3, 3)) + 5).round()
edges, nodes = [], []
for order in range(3):
    differenced = np.diff(windows, order, axis=1)
    amplitudes = np.abs(differenced).mean(1)
    logs = np.log(amplitudes + 1e-3 * amplitudes.mean(1, keepdims=True))
    nodes.append(logs[0] - logs.mean(0))
    reference = linalg.expm(np.mean([linalg.logm(regularised(x)) for x in differenced], axis=0))
    whitener = linalg.inv(linalg.sqrtm(reference))
    edges.append(linalg.logm(whitener @ regularised(differenced[0]) @ whitener)[np.triu_indices(3)])
write("tangent", {"windows": windows.astype(int), "first": np.concatenate(edges[:2] + nodes)})

# One sample a window, so that its mean absolute value is the sample itself.
labels = np.repeat(np.arange(3), 30)
x, probes = np.split((20 + random.normal(size=(110, 4)) + random.normal(size=(3, 4))[np.r_[labels, np.arange(20) % 3]]).round(3), [90])
scaler = preprocessing.StandardScaler().fit(x)
z, at = scaler.transform(x), scaler.transform(probes)
write("baselines", {
    "rows": x,
    "labels": labels,
    "probes": probes,
    "logistic": rounded(linear_model.LogisticRegression(tol=1e-10, max_iter=1000).fit(z, labels).predict_proba(at)),
    "lda": discriminant_analysis.LinearDiscriminantAnalysis().fit(z, labels).predict(at),
    "leastSquares": rounded(linear_model.LinearRegression().fit(z, np.eye(3)[labels]).predict(at)),
    "knn": neighbors.KNeighborsClassifier().fit(z, labels).predict_proba(at),
    "svm": np.argmax([svm.SVC().fit(z, labels == label).decision_function(at) for label in range(3)], axis=0),
})

x = random.normal(size=(12, 3)).round(2)
joint = _t_sne._joint_probabilities(spatial.distance.cdist(x, x, "sqeuclidean"), 4, 0)
write("tsne", {"rows": x, "joint": spatial.distance.squareform(joint).round(8)})
