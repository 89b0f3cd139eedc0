"""Naming the format of a text that is no instance of ours."""

import re

from explorer.formats.blocks import Block
from explorer.values.errors import InputError

# By a line that only this format has. The first that fits counts.
_FORMATS = {
    rb"p +gcnf|\{\d+\} ": "a group CNF (GCNF) file",
    rb"p +w?knf|k +\d+ ": "a cardinality CNF (KNF) file",
    rb"p +pwcnf": "a partitioned WCNF (PWCNF) file",
    rb"p +inccnf": "an incremental CNF (iCNF) file",
    rb"p +w?dnf": "a DNF file",
    rb"[ae](?: +\d+)+ +0 *$": "a quantified (QDIMACS) file",
    rb"p +xnf|x *-?\d+(?: +-?\d+)* +0 *$": "a CNF with XOR clauses",
    rb"\( *(?:set-|declare-|assert)": "an SMT-LIB script",
    rb"(?:minimi[sz]e|maximi[sz]e|subject to)\b|/\*": "a linear program (LP)",
    rb"ROWS *$": "a linear program (MPS)",
}
# What someone with a roster may take for the file to open.
_NO_INSTANCES = {
    rb"import \w|from [\w.]+ import ": (
        "this is a Python script, not an instance; let it call model.save('plan.wcnf'), run it, "
        "and open that file"
    ),
    rb"(?![hH] )[^\d\s{\[+,;-][^,;]*[,;][^,;]*[,;]": (
        "this looks like a spreadsheet, which states no rules or wishes; write those as an "
        "explorer.Model in Python, and open the file that model.save writes"
    ),
}
# What a reader of ours would take, or a comment of another format.
_UNTELLING = re.compile(
    rb"(?:(?: *+(?:[*#;\\%]|//|NAME|p +w?cnf\b).*"
    rb"| *+[hH]?[-+.,\d ]*+)\n)*+ *",
    re.MULTILINE,
)


def foreign_refusal(block: Block) -> InputError | None:
    """For a block that could not be read, by its first line that tells."""
    text = bytes(block.text)
    start = match.end() if (match := _UNTELLING.match(text)) else 0
    line = b" ".join(text[start : start + 100_000].partition(b"\n")[0].split())
    found = (name for pattern, name in _FORMATS.items() if re.match(pattern, line, re.IGNORECASE))
    what = next(found, None)
    if what is None:
        own = (cause for pattern, cause in _NO_INSTANCES.items() if re.match(pattern, line))
        return next((block.refusal(start, cause) for cause in own), None)
    return block.refusal(start, f"this is {what}, not WCNF; convert it first")
