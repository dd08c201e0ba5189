"""What `--right` adds to a check, in CPU seconds. The arguments are a dense and a Toeplitz n."""

import resource
import sys
import time

import numpy as np
from scipy.linalg import toeplitz

import certify


def power_of_prefix_sums(n, exponent):
    lags = np.arange(1, n)
    return np.concatenate([[1], np.cumprod((lags - 1 + exponent) / lags)])


def seconds(certificate, **question):
    start = time.process_time()
    result = certify.check(certificate, **question)
    assert result, result
    return time.process_time() - start


def measure(name, right, inverse):
    certificate = certify.emit_factorization(right, toeplitz=right.ndim == 1, noise="gaussian")
    alone = seconds(certificate)
    print(f"{name}, n = {len(right):,}: check takes {alone:.1f} s")
    for flags, given in (("--right", right), ("--right --inverse", inverse)):
        taken = seconds(certificate, right=given, inverse=given is inverse)
        print(f"  with {flags}, {taken:.1f} s, or {taken / alone:.2f} times that")
    print(f"  the peak so far is {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> 10:,} MiB")


def main(dense=2048, long=10**6):
    measure("Toeplitz", power_of_prefix_sums(long, 0.5), power_of_prefix_sums(long, -0.5))
    scales = np.random.default_rng(0).uniform(0.9, 1, dense)
    right = np.tril(toeplitz(power_of_prefix_sums(dense, 0.5))) * scales
    measure("dense", right, np.linalg.inv(right))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
