"""One progress bar for all long work."""

from typing import Any

from tqdm import tqdm


def progress_bar(label: str, total: int | None, *, show: bool = True, delay: float = 2) -> Any:
    """A bar on standard error, after ``delay`` seconds. ``TQDM_DISABLE=1`` hides every bar."""
    hidden = {} if show else {"disable": True}  # disable=False would override the environment
    return tqdm(desc=label, total=total, delay=delay, leave=False, unit_scale=True, **hidden)
