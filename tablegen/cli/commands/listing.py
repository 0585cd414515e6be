"""``tablegen list``."""

from tablegen.catalogue import list_statistics
from tablegen.cli.arguments import Command

COMMANDS = [
    Command(
        "list",
        "list the statistics, with their sizes, alternatives and limits",
        ["list"],
        lambda parser: None,
        lambda arguments, format: (list_statistics().render(format), 0),
    )
]
