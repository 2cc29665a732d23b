"""Run spintop, and get its results as xarray datasets. All the work is done by the program."""

from ._program import BadInput, SpintopError, SpintopWarning, Stopped
from ._study import analyze, compare, open, pool, run, tensor

__all__ = ["BadInput", "SpintopError", "SpintopWarning", "Stopped", "analyze", "compare", "open", "pool", "run", "tensor"]
