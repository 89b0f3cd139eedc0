"""From a request to the search that answers it."""

from functools import partial

from explorer.engine.compiler.loading import Supplier
from explorer.engine.requests import (
    BackboneRequest,
    ConflictRequest,
    DiverseRequest,
    ExplainRequest,
    FrontRequest,
    OptimumRequest,
    Request,
    SpreadRequest,
    StepwiseRequest,
    TopKRequest,
)
from explorer.engine.search import Search
from explorer.engine.top_k.search import TopKSearch


def start_search(request: Request, job: int = 0, supplier: Supplier | None = None) -> Search:
    """`job` counts from 0 when several searches work on the request side by side."""
    supplier = supplier or Supplier()
    match request:
        case ExplainRequest() | ConflictRequest():
            return _start_explaining(request, supplier)
        case _ if request.instance.caps:
            from explorer.engine.caps.search import CappedSearch

            return CappedSearch(
                request, partial(start_search, job=job, supplier=supplier), supplier
            )
        case _ if request.instance.first:
            from explorer.engine.caps.priorities import PrioritySearch

            return PrioritySearch(request, partial(start_search, supplier=supplier), supplier)
        case TopKRequest():
            return TopKSearch(request, supplier, job)
        case OptimumRequest():
            first = TopKRequest(request.instance, request.settings, hints=request.hints)
            return TopKSearch(first, supplier, job, anytime=True)
        case StepwiseRequest():
            from explorer.engine.diverse.stepwise import StepwiseSearch

            return StepwiseSearch(request, supplier)
        case DiverseRequest():
            from explorer.engine.diverse.search import DiverseSearch

            return DiverseSearch(request, supplier, job)
        case SpreadRequest():
            from explorer.engine.spread.search import SpreadSearch

            return SpreadSearch(request, supplier, job)
        case BackboneRequest():
            from explorer.engine.backbone import BackboneSearch

            return BackboneSearch(request, supplier)
        case FrontRequest():
            from explorer.engine.front.search import FrontSearch

            return FrontSearch(request, supplier)


def _start_explaining(request: ExplainRequest | ConflictRequest, supplier: Supplier) -> Search:
    from explorer.engine.conflict import ConflictSearch
    from explorer.engine.explain import ExplainSearch

    if isinstance(request, ExplainRequest):
        return ExplainSearch(request)
    return ConflictSearch(request, partial(start_search, supplier=supplier))


def job_count(request: Request) -> int:
    """How many jobs can help each other with the request."""
    match request:
        case _ if request.instance.first:
            return 1  # each job would be under caps of its own
        case TopKRequest(min_distance=1) | OptimumRequest() | DiverseRequest() | SpreadRequest():
            return 1 if request.settings.trace else request.settings.jobs
        case _:
            # At a distance, jobs that break a tie differently go on to different lists.
            return 1
