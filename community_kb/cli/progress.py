"""A progress bar for each stage that takes more than a moment, on a terminal only."""

from types import TracebackType
from typing import NoReturn, Self

from tqdm import tqdm


class TerminalProgress:
    """A `Progress` that draws a bar for the current stage, and removes it when the `with` block ends."""

    def __init__(self) -> None:
        self._stage = ""
        self._bar: tqdm[NoReturn] | None = None

    def __call__(self, stage: str, done: int, total: int) -> None:
        if self._bar is None or stage != self._stage:
            self._close()
            self._stage = stage
            self._bar = tqdm(desc=stage, total=total, unit=" rules", delay=0.5, leave=False, disable=None)
        self._bar.update(done - self._bar.n)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, trace: TracebackType | None) -> None:
        self._close()

    def _close(self) -> None:
        if self._bar is not None:
            self._bar.close()
