import time

import pytest

from explorer.evaluation.claims import restrictions
from explorer.evaluation.verify_diverse import verify_diverse
from explorer.evaluation.verify_solution import verify_solution
from explorer.evaluation.verify_top_k import verify_top_k
from explorer.formats.solver_output import read_solver_output
from tests.formats.cases import write


@pytest.fixture
def check(tmp_path):
    def check(instance, text, top_k=None, diverse=None, seconds=120):
        output = read_solver_output(write(tmp_path, text, "output"))
        deadline = time.monotonic() + seconds
        if top_k or diverse:
            verify = verify_top_k if top_k else verify_diverse
            return verify(instance, output, top_k or diverse, deadline, restrictions(output))
        return verify_solution(instance, output, deadline)

    return check
