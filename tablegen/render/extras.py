"""The libraries that only some output needs."""

from importlib.util import find_spec

from tablegen.core.errors import TablegenError

# For each extra: what needs it, the library, and the name by which that is imported.
_NEEDS = {
    "pdf": ("a PDF", "typst", "typst"),
    "docx": ("a Word file", "python-docx", "docx"),
    "plot": ("a plot", "matplotlib", "matplotlib"),
}


def require_extra(extra: str) -> None:
    """Refuses the request unless the extra's library is installed, without loading it."""
    output, library, module = _NEEDS[extra]
    if find_spec(module) is None:
        raise TablegenError(
            f"{output} needs the library {library}; run 'pip install {library}', or install "
            f"'.[{extra}]' from a clone"
        )
