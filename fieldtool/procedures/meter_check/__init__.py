"""Meter check (КМХ) between verifications: a working meter against the control meter or the prover."""

from fieldtool.language import N_
from fieldtool.procedures.meter_check.calculation import CheckResult, calculate
from fieldtool.procedures.meter_check.job import CheckJob
from fieldtool.procedures.meter_check.protocol import particulars, protocol
from fieldtool.procedures.meter_check.review import review
from fieldtool.procedures.meter_check.run import CheckRun
from fieldtool.procedures.meter_check.steps import STEPS
from fieldtool.procedures.procedure import Procedure

PROCEDURE = Procedure(
    id="meter-check",
    document="КМХ",
    title=N_("Meter check against the control meter or the prover"),
    kind="check",
    job_model=CheckJob,
    result_model=CheckResult,
    run_model=CheckRun,
    steps=STEPS,
    calculate=calculate,
    review=review,
    protocol=protocol,
    particulars=particulars,
)
