"""Each limit is refused before memory is taken."""

import gzip
import subprocess
import sys

import pytest

from explorer.formats import load, streams
from explorer.formats.clause_reader import ClauseReader
from explorer.values.errors import InputError
from tests.cli.processes import environment
from tests.formats.cases import write
from tests.waiting import linux_only

CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))
import explorer
for path in sys.argv[1:]:
    try:
        print(explorer.load(path).variable_count)
    except explorer.InputError as error:
        print(error)
"""


@linux_only
def test_under_a_memory_cap(tmp_path):
    texts = ["h 4000000000 0", "p cnf 9000000000 1", "1e999999999 1 0", "p edge 99999999 0"]
    paths = [write(tmp_path, text, f"{number}.wcnf") for number, text in enumerate(texts)]
    with write(tmp_path, "h 1 0\n", "long.wcnf").open("ab") as file:
        file.truncate(5 << 30)  # a hole, which takes no room on the disk
    paths += [tmp_path / "long.wcnf", "/dev/zero"]
    sparse = write(tmp_path, "p wcnf 100000000 9999999999999 / 1 100000000 0")
    *refusals, count = subprocess.check_output(
        [sys.executable, "-c", CAPPED, *paths, sparse],
        env=environment(OPENBLAS_NUM_THREADS="1"),
        text=True,
    ).splitlines()
    assert ["the limit of" in refusal for refusal in refusals] == [True] * len(paths)
    assert count == "100000000"


def test_a_decompression_bomb_is_refused_before_it_is_stored(tmp_path, monkeypatch):
    monkeypatch.setattr(streams, "MAX_TEXT_BYTES", 100 << 20)
    stored = []
    monkeypatch.setattr(
        ClauseReader, "feed", lambda _, block, labels: stored.append(len(block.text))
    )
    bomb = gzip.compress(b"1 1 0\n" * (1 << 20)) * 20
    with pytest.raises(InputError, match=r"exceeds the limit .* once decompressed"):
        load(write(tmp_path, bomb))
    assert sum(stored) < 20 << 20  # bytes, six for every three words


def test_a_well_compressed_file_below_the_limit_is_read_whole(tmp_path, monkeypatch):
    monkeypatch.setattr(streams, "_UNSUSPICIOUS_BYTES", 200_000)
    assert len(load(write(tmp_path, gzip.compress(b"1 1 0\n" * 100_000) * 3)).soft) == 300_000
