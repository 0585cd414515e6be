"""What is timed. A job takes a divisor of its sizes, and gives answers that a peer can give too."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from timing.peers import Peer

Answers = Callable[[], list[float]]
"""Called once the clock has stopped."""


@dataclass(frozen=True)
class Job:
    title: str
    run: Callable[[int], Answers]
    peers: Mapping[str, Peer] = field(default_factory=dict)
    has_growth: bool = True
    """Whether it is timed at a tenth of its sizes too."""
    is_in_process: bool = True
    """If not, its answer is its peak memory."""
    prepare: Callable[[], object] | None = None
    """Writes its input, before the clock starts."""
