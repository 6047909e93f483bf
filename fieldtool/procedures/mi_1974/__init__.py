"""МИ 1974-2004 with amendment 1: turbine meters by pipe or compact prover."""

from fieldtool.language import N_
from fieldtool.procedures.mi_1974.calculation import calculate
from fieldtool.procedures.mi_1974.certificate import particulars
from fieldtool.procedures.mi_1974.job import TurbineJob, TurbineRun
from fieldtool.procedures.mi_1974.protocol import protocol
from fieldtool.procedures.mi_1974.result import TurbineResult
from fieldtool.procedures.mi_1974.review import review
from fieldtool.procedures.mi_1974.steps import STEPS
from fieldtool.procedures.procedure import Procedure

PROCEDURE = Procedure(
    id="mi-1974",
    document="МИ 1974-2004",
    title=N_("Turbine meter by pipe or compact prover"),
    job_model=TurbineJob,
    result_model=TurbineResult,
    run_model=TurbineRun,
    steps=STEPS,
    calculate=calculate,
    review=review,
    protocol=protocol,
    particulars=particulars,
)
