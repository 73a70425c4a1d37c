"""The lessons' diagrams: the functions in each lesson's `__all__` that do not return a Panel."""

from .lessons import DIAGRAMS

__all__ = sorted(DIAGRAMS)
globals().update(DIAGRAMS)
