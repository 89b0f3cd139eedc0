"""The `p` line, and what to say of a text that starts like something else."""

import re

from explorer.formats.blocks import Block, decode
from explorer.formats.limits import MAX_VARIABLE
from explorer.formats.numbers import parse_amount
from explorer.text.plain import quoted
from explorer.values.costs import Cost
from explorer.values.frozen import frozen

_KINDS = {"cnf": "cnf", "wcnf": "wcnf", "mcnf": "mcnf"}
_KINDS |= dict.fromkeys(["edge", "edges", "col", "clq"], "graph")
_FORMS = {
    "cnf": "p cnf VARIABLES CLAUSES",
    "wcnf": "p wcnf VARIABLES CLAUSES [TOP]",
    "mcnf": "p mcnf VARIABLES CLAUSES",
    "graph": "p edge VERTICES EDGES",
}
_FOREIGN = {
    rb"<": "this is a web page or XML, not an instance; download the raw file",
    rb"[{\[]": "this is JSON, not an instance; a saved exploration opens in the terminal explorer",
    rb"[eEnN] +\d+ +\d": "a graph needs a 'p edge VERTICES EDGES' line before its edges",
    rb"[sS] +[A-Z]{3}|[vV] +-?x?\d"
    rb"|o +-?\d(?!\d* +\S+ +[-+]?\d)": "this is a solver's output, not an instance",
    rb"\x1b\[": "the text has a terminal's colour codes; write it again without colour",
    rb"[^\n]{0,200}[\x00-\x08]": "this is binary data, not text",
}


@frozen
class Header:
    kind: str  # cnf, wcnf, mcnf, opb or graph
    variables: int
    clauses: int
    top: Cost | None
    line: int


def take_header(block: Block) -> Header | None:
    """Read and wipe the header, if the first words of the block are one."""
    start = len(block.text) - len(block.text.lstrip())
    line = block.text[start : block.text.index(b"\n", start)]
    if line[:2].lower().strip() != b"p":
        for pattern, cause in _FOREIGN.items():
            if not line[:1].isdigit() and re.match(pattern, line):
                raise block.refusal(start, cause)
        return None
    try:
        header = _parse(decode(line).split(None, 5), block.line_at(start))
    except ValueError as error:
        raise block.refusal(start, str(error)) from None
    block.blank(start, start + len(line))
    return header


def _parse(words: list[str], line: int) -> Header:
    kind = _KINDS.get("".join(words[1:2]).lower().removesuffix("+"))  # PySAT's, with cardinalities
    if kind is None:
        start = quoted(" ".join(words[:2]))
        raise ValueError(f"the header {start} is none of 'p cnf', 'p wcnf', 'p edge' and 'p col'")
    malformed = f"the header must read '{_FORMS[kind]}'"
    if kind == "cnf" and len(words) == 5:
        raise ValueError(f"{malformed}; with a top and weights, it starts 'p wcnf'")
    if len(words) not in ((4, 5) if kind == "wcnf" else (4,)):
        raise ValueError(malformed)
    for word in words[2:4]:
        if not re.fullmatch(r"\+?[0-9]+", word):
            raise ValueError(f"{malformed}, and {quoted(word)} is not a count")
    variables, clauses, *top = map(parse_amount, words[2:])
    if variables > MAX_VARIABLE:
        raise ValueError(f"{variables:,} variables exceed the limit of {MAX_VARIABLE:,}")
    if top and top[0] <= 0 and clauses:
        raise ValueError(
            "top, the weight of a hard clause, must be above 0; "
            "PySAT lowers it by negative weights, so write those files in the format of 2022"
        )
    return Header(kind, int(variables), int(clauses), top[0] if top else None, line)
