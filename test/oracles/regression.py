"""Writes test/fixtures/regression/kernel-ridge.json from scikit-learn. Run it from the project's root."""
import json

import numpy as np
from sklearn import kernel_approximation, linear_model, metrics

random = np.random.default_rng(7)
points = random.normal(size=(60, 3)).round(3)
targets = (np.c_[np.sin(points[:, 0]), 100 + points[:, 1] * points[:, 2]] + 0.1 * random.normal(size=(60, 2))).round(3)
train, test, centres, width, ridge = slice(45), slice(45, None), points[:45:3], 2.5, 0.1

features = kernel_approximation.Nystroem(lambda a, b: np.exp(-np.linalg.norm(a - b) / width), n_components=len(centres))
features.fit(centres)
model = linear_model.Ridge(ridge, fit_intercept=False).fit(features.transform(points[train]), targets[train])
estimates = model.predict(features.transform(points[test]))
errors = metrics.mean_squared_error(targets[test], estimates, multioutput="raw_values")
content = dict(
    points=points[train], targets=targets[train], centres=centres, width=width, ridge=ridge,
    tested=points[test], truth=targets[test], estimates=estimates.round(6),
    r2=metrics.r2_score(targets[test], estimates), nrmse=np.mean(np.sqrt(errors) / np.ptp(targets[test], axis=0)),
)
with open("test/fixtures/regression/kernel-ridge.json", "w") as file:
    json.dump(content, file, default=lambda value: value.tolist(), separators=(",", ":"))
