"""Lal's test that two samples of grouped counts come from one member of a family."""

from tablegen.inference.lal.analysis import lal_test
from tablegen.inference.lal.families import FAMILIES
from tablegen.inference.lal.result import GoodnessOfFit, LalFit

__all__ = ["FAMILIES", "GoodnessOfFit", "LalFit", "lal_test"]
