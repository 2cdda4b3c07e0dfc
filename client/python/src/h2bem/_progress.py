import logging
import sys
import warnings
from typing import Any

from h2bem.v1.job_service_pb2 import Job

_PHASES = {
    Job.PHASE_TREES: "trees",
    Job.PHASE_BASES: "bases",
    Job.PHASE_ENTRIES: "entries",
    Job.PHASE_PRECONDITIONER: "preconditioner",
}


def has_viewer() -> bool:
    """Whether standard error is a terminal or a notebook."""
    ipython = sys.modules.get("IPython")
    in_notebook = ipython is not None and hasattr(ipython.get_ipython(), "kernel")
    return in_notebook or (sys.stderr is not None and sys.stderr.isatty())


def describe(job: Job) -> str:
    if job.state == Job.STATE_QUEUED:
        return (
            "waiting for memory"
            if job.waiting_for_memory
            else f"place {job.queue_position} in the queue"
        )
    phase = _PHASES.get(job.phase, "running")
    if job.phase == Job.PHASE_ITERATIONS:
        phase = f"step {job.iteration}, residual {job.residual:.1e}"
    return f"estimating the error, {phase}" if job.estimating else phase


class Bar:
    """Appears when its task has taken a moment, and goes with it."""

    DELAY_SECONDS = 0.3

    def __init__(self, title: str, is_shown: bool) -> None:
        self._title = title
        self._bar: Any = None
        self._has_told_of_wait = False
        if not is_shown:
            return
        with warnings.catch_warnings():
            # A notebook without ipywidgets gets a bar of text, which needs no warning.
            warnings.simplefilter("ignore")
            from tqdm.auto import tqdm
        self._bar = tqdm(
            desc=title,
            # The total exceeds 1 by more than the rounding errors of the updates.
            total=1 + 1e-9,
            leave=False,
            miniters=0,
            delay=self.DELAY_SECONDS,
            bar_format="{desc} {percentage:3.0f}%|{bar}| {elapsed}",
        )

    def show(self, fraction: float, detail: str = "") -> None:
        if self._bar is not None:
            text = f"{self._title}: {detail}" if detail else self._title
            self._bar.set_description_str(text, refresh=False)
            self._bar.update(min(fraction, 1) - self._bar.n)

    def write(self, line: str) -> None:
        """Puts a line above the bar, where it stays."""
        if self._bar is not None:
            # Writing draws the bar, and tqdm erases none that has not outlasted its delay.
            self._bar.delay = 0
            self._bar.write(f"{self._title}: {line}", file=sys.stderr)

    def show_job(self, job: Job) -> None:
        if self._bar is None and job.waiting_for_memory and not self._has_told_of_wait:
            self._has_told_of_wait = True
            # It is logged, because a script may have turned warnings into errors.
            logging.getLogger("h2bem").warning(
                "The job waits for memory, which calls or pinned operators hold on the server."
            )
        self.show(job.phase_fraction, describe(job))

    def __enter__(self) -> "Bar":
        return self

    def __exit__(self, *_: object) -> None:
        if self._bar is not None:
            # A notebook keeps a bar that is not full, and paints it red.
            self._bar.n = self._bar.total
            self._bar.close()
