"""Processor seconds for scipy.stats.gaussian_kde to evaluate the joint density at every sample, from a timed part."""

import sys
import time

import numpy as np
from scipy.stats import gaussian_kde

TIMED_POINTS = 400
LAG = 10

x, v = np.fromfile(sys.argv[1]).reshape(2, -1)
stored = np.vstack([x[:-LAG], v[:-LAG], x[LAG:]])
used = np.vstack([(x + v * LAG)[:-LAG], x[LAG:]])
seconds = []
for samples in (stored, used):
    density = gaussian_kde(samples, "silverman")
    points = samples[:, :: samples.shape[1] // TIMED_POINTS]
    density(points[:, :10])
    start = time.process_time()
    density(points)
    seconds.append((time.process_time() - start) * samples.shape[1] / points.shape[1])
print(np.mean(seconds))
