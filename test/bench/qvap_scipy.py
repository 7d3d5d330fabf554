"""The peer for QVAP: eqs. 4 to 10 with NumPy and SciPy's box filters, as a Python user would write them.

Usage: qvap_scipy.py RAYS GATES SPACING. Prints the median milliseconds for one sweep, as JSON.
It skips the care that the package takes at voids and uneven rays, which favours the peer.
"""
import json
import statistics
import sys
import timeit

import numpy as np
from scipy import ndimage

rays, gates, spacing = (int(word) for word in sys.argv[1:4])
step = 360 / rays
theta = np.deg2rad(step * (np.arange(rays, dtype=np.float32) + 0.5))[:, np.newaxis]
distance = spacing * (np.arange(gates) + 0.5)

# The window is 10 km to each side, and from 15 to 45 degrees. Gates with equal windows are filtered together.
along_beam = 2 * round(10_000 / spacing) + 1
across_beam = 2 * np.rint(np.rad2deg(10_000 / distance).clip(15, 45) / step).astype(int) + 1
edges = [0, *(np.flatnonzero(np.diff(across_beam)) + 1), gates]


def box_sum(values):
    out = ndimage.uniform_filter1d(values, along_beam, axis=1, mode="constant")
    for first, end in zip(edges, edges[1:]):
        out[:, first:end] = ndimage.uniform_filter1d(out[:, first:end], across_beam[first], axis=0, mode="wrap")
    return out


def void_aware_mean(values):
    weight = box_sum((~np.isnan(values)).astype(np.float32))
    weight[weight < 0.3] = np.nan
    return box_sum(np.nan_to_num(values)) / weight


def retrieve(radial, width):
    filtered = void_aware_mean(radial)
    before, after = np.roll(filtered, 1, axis=0), np.roll(filtered, -1, axis=0)
    delta = np.float32(np.deg2rad(step))
    u = void_aware_mean((after * np.cos(theta - delta) - before * np.cos(theta + delta)) / np.sin(2 * delta))
    v = void_aware_mean((before * np.sin(theta + delta) - after * np.sin(theta - delta)) / np.sin(2 * delta))
    along = abs(u * np.sin(theta) + v * np.cos(theta)) / np.sqrt(u * u + v * v)
    smoothness = np.maximum(0, 1 - abs(after - before) / (2 * step))
    narrowness = np.maximum(0, 1 - width / 8)
    return u, v, (along + smoothness + narrowness) / 3


measured = 10 * np.sin(theta) + np.random.default_rng(0).standard_normal((rays, gates), dtype=np.float32)
seconds = timeit.repeat(lambda: retrieve(measured, np.ones_like(measured)), number=1, repeat=11)
print(json.dumps({"medianMs": 1000 * statistics.median(seconds)}))
