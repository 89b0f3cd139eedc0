"""What comes with the package: small instances that open by name, and the lessons."""

from pathlib import Path

from explorer.values.frozen import frozen

_FIRST = "timetable"
_SAMPLES = "sample_instances"


@frozen
class Sample:
    name: str
    description: str
    path: Path


def samples() -> list[Sample]:
    """All samples, the best one to start with first."""
    paths = [
        path for path in _folder(_SAMPLES).glob("*") if path.suffix in (".wcnf", ".cnf", ".clq")
    ]
    found = [Sample(path.stem, _first_comment(path), path) for path in paths]
    return sorted(found, key=lambda sample: (sample.name != _FIRST, sample.name))


def folder_or_samples(folder: Path) -> Path:
    """The samples' folder opens by its name outside a clone too, as each sample does."""
    return _folder(_SAMPLES) if folder == Path(_SAMPLES) and not folder.exists() else folder


def lessons() -> list[Path]:
    return sorted(_folder("notebooks").glob("*.ipynb"))


def _folder(name: str) -> Path:
    """Inside the package in a wheel, and beside it in a checkout."""
    package = Path(__file__).parents[1]
    return package / name if (package / name).is_dir() else package.parent / name


def _first_comment(path: Path) -> str:
    with path.open(encoding="utf-8", errors="replace") as lines:
        return next((line[1:].strip() for line in lines if line.startswith("c ")), "")
