"""What Lal's test finds."""

from dataclasses import dataclass

Parameters = tuple[tuple[str, float], ...]


@dataclass(frozen=True)
class GoodnessOfFit:
    """How well the family fits one sample, as two chi-squares on ``freedom`` degrees.

    ``partitioned`` is the term of Lal's section 5, and assumes that the samples are alike.
    ``own`` is Pearson's sum at ``own_parameters``, which are fitted to this sample alone; both are
    None if that fit does not exist.
    """

    freedom: int
    partitioned: float
    own: float | None
    own_parameters: Parameters | None


@dataclass(frozen=True)
class LalFit:
    """The criterion (eq. 17), a chi-square on ``freedom`` degrees, and the fit behind it.

    ``parameters`` are the pooled estimates (eq. 18) and ``fixed`` the values that were held.
    ``expected`` has a row for each sample, with an entry for each name in ``classes``.
    ``fits`` is empty when the parameters leave no degree of freedom.
    """

    family: str
    n1: int
    n2: int
    criterion: float
    freedom: int
    parameters: Parameters
    fixed: Parameters
    classes: tuple[str, ...]
    expected: tuple[tuple[float, ...], ...]
    fits: tuple[GoodnessOfFit, ...]
    warnings: tuple[str, ...]
