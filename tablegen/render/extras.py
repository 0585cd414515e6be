"""The libraries that only some output needs."""

from importlib.util import find_spec

from tablegen.core.errors import TablegenError

_NEEDS = {"pdf": ("a PDF", "typst"), "plot": ("a plot", "matplotlib")}


def require_extra(extra: str) -> None:
    """Refuses the request unless the extra's library is installed, without loading it."""
    output, library = _NEEDS[extra]
    if find_spec(library) is None:
        raise TablegenError(
            f"{output} needs the library {library}; run 'pip install {library}', or install "
            f"'.[{extra}]' from a clone"
        )
