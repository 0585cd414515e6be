"""The progress bar."""

import threading
from typing import Any

from tablegen.core.work import Progress

_QUIET_SECONDS = 1  # Work that ends sooner shows no bar.


class Bar(Progress):
    """Drawn by a thread, so that its clock runs on during one long cell."""

    def __init__(self, writes_to_terminal: bool) -> None:
        self._writes_to_terminal = writes_to_terminal
        self._activity, self._done, self._total = "computing", 0, 0
        self._bar: Any = None
        self._lock, self._ended = threading.Lock(), threading.Event()
        self._thread = threading.Thread(target=self._draw, daemon=True)

    def __enter__(self) -> "Bar":
        self._thread.start()
        return self

    def __exit__(self, *error: object) -> None:
        self._ended.set()
        self._thread.join()
        self._clear()

    def add(self, amount: int, activity: str) -> None:
        # Rows that scroll by on the terminal show their own progress.
        if activity == "computing" or not self._writes_to_terminal:
            self._activity, self._total = activity, self._total + amount

    def advance(self, amount: int) -> None:
        with self._lock:
            self._done += amount
            if self._done >= self._total:
                self._clear()

    def _clear(self) -> None:
        if self._bar is not None:
            self._bar.close()
        self._bar, self._done, self._total = None, 0, 0

    def _draw(self) -> None:
        pause: float = _QUIET_SECONDS
        while not self._ended.wait(pause):
            from tqdm import tqdm

            pause = 0.25
            with self._lock:
                if self._total and self._bar is None:
                    layout = "{desc}: {percentage:3.0f}%|{bar}| {elapsed}, {remaining} left"
                    self._bar = tqdm(
                        desc=self._activity,
                        total=self._total,
                        initial=self._done,
                        leave=False,
                        bar_format=layout,
                    )
                if self._bar is not None:
                    self._bar.n, self._bar.total = self._done, self._total
                    self._bar.set_description_str(self._activity)
