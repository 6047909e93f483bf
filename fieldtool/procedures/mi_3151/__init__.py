"""МИ 3151-2008, as appendix 2 of the Petrolsoft manual gives it: Coriolis meters by pipe prover."""

from fieldtool.language import N_
from fieldtool.procedures.mi_3151.calculation import MassResult, calculate
from fieldtool.procedures.mi_3151.job import MassJob
from fieldtool.procedures.mi_3151.papers import particulars, protocol
from fieldtool.procedures.mi_3151.series import review
from fieldtool.procedures.mi_3151.steps import STEPS
from fieldtool.procedures.procedure import Procedure
from fieldtool.procedures.proving.coriolis import MassRun

PROCEDURE = Procedure(
    id="mi-3151",
    document="МИ 3151-2008",
    title=N_("Coriolis meter by pipe prover"),
    job_model=MassJob,
    result_model=MassResult,
    run_model=MassRun,
    steps=STEPS,
    calculate=calculate,
    review=review,
    protocol=protocol,
    particulars=particulars,
)
