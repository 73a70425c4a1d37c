"""The lessons' slider panels. Each call builds a new one that shares nothing with any other.

They are the functions in each lesson's `__all__` that are annotated `-> Panel`.
"""

from .lessons import PANELS

__all__ = sorted(PANELS)
globals().update(PANELS)
