"""What every procedure provides. The screens, reports and headquarters know nothing more of it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, Literal, TypeVar

from fieldtool.fields import Table
from fieldtool.procedures.papers.document import Block, Document
from fieldtool.procedures.particulars import Ambient, Particulars, Site
from fieldtool.procedures.result import Result
from fieldtool.procedures.steps.kinds import Step


class Job(Table):
    """Everything that a calculation needs, and the names that its papers carry."""

    procedure: str
    site: Site = Site.model_construct()
    ambient: Ambient = Ambient.model_construct()


# Only a verification has a certificate and goes to the state registry. A report has no verdict either.
Kind = Literal["verification", "check", "report"]
J = TypeVar("J", bound=Job)
R = TypeVar("R", bound=Result)


@dataclass(frozen=True, kw_only=True)
class Procedure(Generic[J, R]):
    id: str
    document: str  # Its official designation.
    title: str
    job_model: type[J]
    result_model: type[R]
    run_model: type[Table] | None  # A row of the job's `runs`, if it has them.
    steps: Sequence[Step]
    calculate: Callable[[J], R]
    review: Callable[[J, R], list[Block]]  # In the user's language, to fit 78 columns.
    protocol: Callable[[J, R], Document]  # In Russian, without the conclusion and the signature.
    particulars: Callable[[J, R], Particulars]
    kind: Kind = "verification"
    annexes: Callable[[J, R], dict[str, Document]] = lambda job, result: {}  # More papers, by file name.


AnyProcedure = Procedure[Any, Any]
