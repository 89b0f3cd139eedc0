"""What tells solutions apart: their falsified soft clauses, or the values of some variables."""

from explorer.values.clauses import Integers
from explorer.values.frozen import frozen


@frozen(eq=False)
class Distinction:
    """Solutions that agree in it count as one, and a distance counts where they do not."""

    variables: Integers | None = None  # rising
    spec: str = ""  # as `--over` takes it

    @property
    def noun(self) -> str:
        return "soft clause" if self.variables is None else "variable"

    @property
    def notes(self) -> list[str]:
        """For whoever reads a list."""
        if self.variables is None:
            return []
        count = len(self.variables)
        return [f"over {self.spec} ({count:,} variable{'s' * (count != 1)})"]


BY_WISHES = Distinction()
