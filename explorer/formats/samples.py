"""The small instances that come with the package and open by name."""

from dataclasses import dataclass
from pathlib import Path

_FIRST = "timetable"


@dataclass(frozen=True)
class Sample:
    name: str
    description: str
    path: Path


def samples() -> list[Sample]:
    """All samples, the best one to start with first."""
    package = Path(__file__).parents[1]
    folder = package / "sample_instances"
    if not folder.is_dir():  # a checkout, not a wheel
        folder = package.parent / "sample_instances"
    paths = [path for path in folder.glob("*") if path.suffix in (".wcnf", ".cnf", ".clq")]
    found = [Sample(path.stem, _first_comment(path), path) for path in paths]
    return sorted(found, key=lambda sample: (sample.name != _FIRST, sample.name))


def _first_comment(path: Path) -> str:
    with path.open(encoding="utf-8", errors="replace") as lines:
        return next((line[1:].strip() for line in lines if line.startswith("c ")), "")
