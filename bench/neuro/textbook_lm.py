"""Textbook Levenberg-Marquardt in NumPy: build the Jacobian, multiply J'J, solve by Cholesky.

usage: textbook_lm.py FILE inputs hidden outputs count epochs
FILE holds doubles: the weights, the inputs, then the targets. Prints processor seconds an epoch and the last error.
"""
import sys
import time

import numpy as np
from scipy.linalg import cho_factor, cho_solve

n, m, d, count, epochs = map(int, sys.argv[2:])
first, size = m * (n + 1), m * (n + 1) + d * (m + 1)
weights, x, y = np.split(np.fromfile(sys.argv[1]), [size, size + count * n])
# One exemplar a column, so that every broadcast runs along memory.
x = np.vstack([x.reshape(count, n).T, np.ones(count)])
y = np.ascontiguousarray(y.reshape(count, d).T)
h = np.ones((m + 1, count))
jacobian = np.zeros((size, d, count))
hidden_block = jacobian[:first].reshape(m, n + 1, d, count)


def errors(w):
    np.tanh(w[:first].reshape(m, n + 1) @ x, out=h[:m])
    return (w[first:].reshape(d, m + 1) @ h - y).ravel()


def train(w, epochs):
    e, mu = errors(w), 1e-3
    for _ in range(epochs):
        u = w[first:].reshape(d, m + 1)[:, :m]
        delta = u.T[:, :, None] * (1 - h[:m] ** 2)[:, None, :]
        np.multiply(delta[:, None], x[None, :, None, :], out=hidden_block)
        for o in range(d):
            jacobian[first + o * (m + 1):first + (o + 1) * (m + 1), o] = h
        j = jacobian.reshape(size, -1)
        hessian, gradient = j @ j.T, j @ e  # NumPy sees the symmetry, and calls syrk.
        while True:
            trial = w - cho_solve(cho_factor(hessian + mu * np.eye(size), check_finite=False), gradient)
            trial_errors = errors(trial)
            if trial_errors @ trial_errors < e @ e:
                break
            mu *= 10
        w, e, mu = trial, trial_errors, mu * 0.1
    return e @ e / e.size


train(weights, 2)
start = time.process_time()
error = train(weights, epochs)
print((time.process_time() - start) / epochs, error)
