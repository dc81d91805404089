"""Markdown tables of measurements."""

from statistics import geometric_mean

from programs import Run


def table(*heads: str) -> str:
    return f"\n{row(*heads)}\n{'|---' * len(heads)}|"


def row(*cells: object) -> str:
    return "| " + " | ".join(map(str, cells)) + " |"


def seconds(run: Run | None) -> str:
    return f"{run.seconds:.3f}" if run else "none"


def milliseconds(run: Run | None) -> str:
    return f"{1000 * run.seconds:.1f}" if run else "none"


def megabytes(run: Run | None) -> str:
    return f"{run.kilobytes / 1024:.0f}" if run else ""


def mean(ratios: list[float]) -> str:
    return f"{geometric_mean(ratios):.2f} over {len(ratios)}" if ratios else "no case"


def worst(ratios: dict[str, float]) -> str:
    name = max(ratios, key=ratios.__getitem__, default=None)
    return f"{ratios[name]:.2f}, for {name}" if name else "no case"
