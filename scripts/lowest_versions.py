"""Print the lowest versions that pyproject.toml allows, as a requirements file for pip."""

import re
import sys
import tomllib
from pathlib import Path


def pinned(requirement: str) -> str:
    floor = re.fullmatch(r"([\w.-]+)>=([\w.]+)(,.*)?", requirement)
    if floor is None:
        sys.exit(f"{requirement!r} has no lowest version; write it as name>=version")
    return f"{floor[1]}=={floor[2]}"


def main() -> None:
    settings = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text("utf-8"))
    project = settings["project"]
    extras = project["optional-dependencies"]
    del extras["dev"]  # Linters, which are always the newest.
    for group in (settings["build-system"]["requires"], project["dependencies"], *extras.values()):
        for requirement in group:
            if not requirement.startswith(f"{project['name']}["):
                print(pinned(requirement))


if __name__ == "__main__":
    main()
