"""Small files with their right results. A slash stands for a line break."""

import io
import re
import zipfile

TRACK_1 = "p wcnf 3 4 7 / 1 -1 0 / 2 -2 0 / 3 -3 0 / 7 1 2 3 0"
TRACK_2 = (
    "p wcnf 6 7 4 / 1 -1 -2 0 / 2 -3 -4 0 / 4 -5 1 0 / 4 -5 2 0 / 4 -6 3 0 / 4 -6 4 0 / 4 5 6 0"
)

# The file, the costs of all its falsified sets, and a part of its only warning.
ACCEPTED = [
    (TRACK_1, "1 2 3 3 4 5 6", None),
    (TRACK_2, "1 2 3", None),
    ("p wcnf 2 2 / 50 1 0 / 60 -1 0", "50 60", None),
    ("p cnf 2 2 / -1 2 0 / -2 0", "0 1 1", None),
    ("p cnf 2 2 / -1 / 2 0 -2 0", "0 1 1", None),
    ("p wcnf 5 1 9 / 1 2 0", "0 1", None),
    ("h 1 -2 3 0", "0", None),
    ("h 1 0 / h -1 0 / 1 2 0", "", None),
    ("h 0", "", None),
    ("h -1 0 / 4 1 0", "4", None),
    ("5 0 / 1 1 0", "5 6", None),
    ("1 1 -1 0 / 11 2 0 / 7 -2 0", "7 11", None),
    ("0 1 0 / 0 2 0", "0 0 0 0", None),
    ("2 1 0 / 2 1 0 / 3 -1 0", "3 4", None),
    ("h -1 2 3 0 / -1 1 0 / 1 2 0 / 1 3 0", "-1 0 0 0 1 1 1", None),
    ("0.1 1 0 / 0.2 2 0 / 0.3 3 0", "0 0.1 0.2 0.3 0.3 0.4 0.5 0.6", None),
    (
        "9223372036854775807 1 0 / 9223372036854775806 2 0",
        "0 9223372036854775806 9223372036854775807 18446744073709551613",
        None,
    ),
    ("p wcnf 1 5 9 / 1 1 0", "0 1", "5 clauses declared, 1 found, perhaps cut short"),
    ("p wcnf 1 1 9 / 1 3 0", "0 1", "line 2: variable 3 exceeds the declared 1"),
    ("p wcnf 1 2 5 / 9 1 0 / 1 -1 0", "1", "line 2: a weight above top (5) is read as hard"),
    ("p wcnf 0 0 1", "0", None),
    ("p wcnf 0 0 10 / 5 0", "5", "0 clauses declared, 1 found"),
    ("p wcnf 1 3 / 0 0 / 0 0 / 0 1 0", "0 0", "every weight is 0"),
    ("p wcnf 1 2 9223372036854775808 / 9223372036854775808 1 0 / 8 -1 0", "8", None),
    ("p wcnf 1 2 2.5 / 2,5 1 0 / 2 -1 0", "2", None),
    ("p wcnf 1 2 1e3 / 1000 1 0 / 999.5 -1 0", "999.5", None),
    ("P WCNF 2 2 9 / C note / H +1 0 / +3 -1 0 c why", "3", None),
    ("p cnf 1 1 / 1 0 / % / 0 / anything", "0 1", None),
    ("p edge 3 1 / n 3 5 / e 2 1", "2 5 6 6 7", None),
    ("p col 2 1 / e 1 2 / e 2 1", "0 1 1 2", None),
    ("p edge 2 3 / e 1 1", "1 1 2", "3 edges declared, 1 found, perhaps cut short"),
    ("1 2 0 / -1 3 0 / -2 -3 0", "-2 -1 -1 0", "this looks like CNF without its header"),
    ("3 0 / -1 3 0 / 2 -3 1 0", "2 3 5", "this looks like CNF without its header"),
    ("-3 1 0 / 2 -1 0", "-3 2", None),
    ("-1 1 0 / 2 -2 0", "-1 0 1 2", None),
    (
        "p wcnf 3 3 / 1 2 0 / -1 3 0 / -2 -3 0",
        "-2 -1 -1 0",
        "line 1: the weights look like literals",
    ),
    ("p cnf 9 3 / 9 1 2 0 / 3 -1 0 / 2 -2 0", "0 1 1", "the first literals look like weights"),
    ("p cnf 2 2 / 1 1 2 0 / 1 -2 0", "0 1 1", "the first literals look like weights"),
    ("p cnf 3 2 / 3 1 0 / 2 -1 0", "0 1 1", None),
    ("p wcnf 2 2 / 0 1 0 / 0 2 0", "0 0 0 0", "every weight is 0, so every solution is optimal"),
    ("h 1 2 0 / % / 3 -1 0", "0", "line 3: clauses follow the end mark"),
    ("p wcnf 2 3 1 / -1 -1 0 / 1 -2 0 / 1 1 2 0", "-1", "too low to tell hard from soft"),
    ("p wcnf 2 3 3 / -1 -1 0 / 3 -2 0 / 3 1 2 0", "-1", "too low to tell hard from soft"),
    ("p wcnf 2 3 3 / -1 -1 0 / 3 1 2 0 / 2 1 0", "-1 2", "too low to tell"),
    ("p wcnf 2 3 100 / -1 -1 0 / 100 -2 0 / 100 1 2 0", "-1", None),
    ("p wcnf 2 3 1 / 1 1 2 0 / 1 -1 0 / 1 -2 0", "", "top 1 makes every clause hard"),
    ("c ind 1 2 0 / p cnf 3 2 / 1 2 0 / -1 3 0", "0 1 1", "use --over shown"),
    ("1 -1 0 / 2 -2 0 / h 1 2 0 / h 1 2 <= 1", "1 2", "line 4: 1 cardinality constraint"),
    ("p wcnf+ 3 2 9 / 9 1 2 3 >= 2 / 4 -1 0", "0 4", "helper variables follow the 3"),
    ("p cnf+ 2 3 / 1 0 / 2 0 / w 2*1 3*2 <= 4", "1 1 2", "helper variables follow the 2"),
]

REFUSED = [
    ("h 1 2 0 / 1 0 1 0", "line 2: a 0 inside a clause; variables count from 1"),
    ("h 1 2 / 3 -1 0", "line 1: no closing 0"),
    ("h 1 2 / h 3 0", "line 1: no closing 0"),
    ("h 1 2 0 / 3 1", "line 2: the file ends inside a clause"),
    ("p wcnf 2 2 9 / 9 1 2 0 / 1 -", "line 3: the file ends inside a clause"),
    ("p wcnf 2 2 9 / 9 1 2 0 / 1 -2", "line 3: the file ends inside a clause"),
    ("p cnf 2 3 / -1 / 2 0 -2 0", "line 2: no closing 0 (read across lines: 3 clauses declared"),
    ("p wcnf 2 2 9999999999 / 1 1 / 9999999999 2 0", "line 2: no closing 0"),
    ("1,000 1 0", "line 1: '1,000' is ambiguous"),
    ("1e999999 1 0", "exceeds the limit of 100 digits"),
    ("1e-101 1 0", "exceeds the limit of 100 digits"),
    ("1" * 101 + " 1 0", "exceeds the limit of 100 digits"),
    ("1e" + "9" * 5000 + " 1 0", "exceeds the limit of 100 digits"),
    ("h 100000001 0", "exceeds the limit of 100,000,000"),
    ("h -18446744073709551617 0", "exceeds the limit of 100,000,000"),
    ("p cnf 100000001 0", "exceed the limit of 100,000,000"),
    ("nan 1 0", "'nan' is not a number"),
    ("1_0 1 0", "'1_0' is not a number"),
    ("some plain words", "'some' is not a number"),
    ("h 1.0 0", "'1.0' is not a literal"),
    ("h 1-2 0", "'1-2' is not a literal"),
    ("h --2 0", "'--2' is not a literal"),
    ("h 1 0 / h \x1b[2J 0", "line 2: '\\x1b[2J' is not a literal"),
    ("h 1 0 / % a remark / h 2 0", "line 2: '%' is not a number"),
    ("p cnf 1 1 / h 1 0", "line 2: 'h' marks a hard clause"),
    ("p cnf 1 1 / p cnf 1 1 / 1 0", "line 2: a second header"),
    ("1 1 0 / p wcnf 1 1", "line 2: the header must come before the clauses"),
    ("p wcnf 1", "the header must read"),
    ("p cnf -1 1", "'-1' is not a count"),
    ("p wcnf 1 1 0 / 1 1 0", "must be above 0"),
    ("p sat 1 1", "none of 'p cnf'"),
    ("", "the file is empty"),
    ("c nothing else", "comments but no clauses"),
    ("<!DOCTYPE html> / <html>", "a web page"),
    ('{"a": 1}', "this is JSON"),
    ("PK\x03\x04", "the zip data is cut off"),
    ("\x7fELF\x02\x01\x01\0", "binary data"),
    ("\x1b[32mc green\x1b[0m / h 1 0", "colour codes"),
    ("e 1 2", "a graph needs a 'p edge"),
    ("p edge 2 1 / e 0 1", "line 2: '0' is not a vertex"),
    ("p edge 2 1 / e 1 3", "line 2: '3' is not a vertex"),
    ("p edge 2 1 / e 1", "line 2: a line of a graph must read"),
    ("p edge 2 0 / n 1 2 / n 1 3", "line 3: vertex 1 already has another weight"),
    ("p edge 90000000 0", "exceeds the limit of 25,000,000"),
    ("p cnf 2 1 9 / 9 1 0", "with a top and weights, it starts 'p wcnf'"),
    ("h 1 0 / 3 1 2 <= 1", "line 2: a cardinality constraint must be hard"),
    ("h 1 2 <= 1 0", "line 1: a cardinality constraint ends in '<= BOUND'"),
    ("h 1 0 <= 1", "line 1: 0 is not a literal"),
    ("h 1 2 <= one", "'one' is not a whole number"),
    ("h w 1 2 <= 1", "each term reads WEIGHT*LITERAL"),
    ("h 1 100000001 >= 1", "variables are 1 to 100,000,000"),
    ("* a remark / h 1 0", "line 1: '*' is not a number"),
    ("p edge 2 1 / e 1 2 0", "line 2: a line of a graph must read"),
]

FOREIGN = {
    "LP": ["Minimize / obj: 2 x + y / Subject To / c1: x + y >= 1", "max: 3 x; / c1: x + y <= 4;"],
    "MPS": ["NAME demo / ROWS /  N cost"],
    "GCNF": ["p gcnf 2 2 1 / {0} 1 2 0 / {1} -1 0", "{0} 1 0"],
    "KNF": ["p knf 3 1 / k 2 1 2 3 0", "p cnf 3 2 / 1 0 / k 2 1 2 3 0"],
    "QDIMACS": ["p cnf 2 1 / e 1 0 / a 2 0 / 1 2 0"],
    "XOR": ["p cnf 2 1 / x1 -2 0"],
    "SMT-LIB": ["(declare-const a Bool) / (assert-soft a)"],
}


def write(folder, text, name="case.wcnf"):
    path = folder / name
    path.write_bytes(text if isinstance(text, bytes) else text.replace(" / ", "\n").encode())
    return path


def contents(instance):
    weights = [instance.weight(number) for number in range(1, len(instance.soft) + 1)]
    return instance.variable_count, list(instance.hard), list(instance.soft), weights


def spelled(text):
    """In other encodings, with other line ends and blanks."""
    yield text.replace(" / ", "\r\n").encode("utf-16")
    yield text.replace(" / ", "\r").encode("utf-8-sig")
    yield re.sub(r"(?<=\d) (?=[<>]=|0)", "\t", text).replace(" / ", " \n").encode("cp1252")


def zipped(files):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()
