"""МП 0933-14-2019: a whole metering system with Coriolis meters."""

from fieldtool.language import N_
from fieldtool.procedures.mp_0933.calculation import SystemResult, calculate
from fieldtool.procedures.mp_0933.certificate import particulars
from fieldtool.procedures.mp_0933.job import SystemJob
from fieldtool.procedures.mp_0933.protocol import protocol
from fieldtool.procedures.mp_0933.series import review
from fieldtool.procedures.mp_0933.steps import STEPS
from fieldtool.procedures.procedure import Procedure
from fieldtool.procedures.proving.coriolis import MassRun

PROCEDURE = Procedure(
    id="mp-0933",
    document="МП 0933-14-2019",
    title=N_("Metering system (СИКН) with Coriolis meters"),
    job_model=SystemJob,
    result_model=SystemResult,
    run_model=MassRun,
    steps=STEPS,
    calculate=calculate,
    review=review,
    protocol=protocol,
    particulars=particulars,
)
