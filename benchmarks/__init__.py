"""Measurements too slow or too machine-dependent for the tests: ``python -m benchmarks``."""

import os

# Set before NumPy loads, and inherited by R: every time is CPU time on one thread.
for _name in ("OMP", "OPENBLAS", "MKL", "OPENTURNS"):
    os.environ[f"{_name}_NUM_THREADS"] = "1"
os.environ["TQDM_DISABLE"] = "1"
