"""Net mass of a period or batch, with its report, quality passport and acceptance act."""

from fieldtool.language import N_
from fieldtool.procedures.net_mass.calculation import NetMassResult, calculate
from fieldtool.procedures.net_mass.forms import annexes, particulars, report
from fieldtool.procedures.net_mass.job import NetMassJob
from fieldtool.procedures.net_mass.steps import STEPS
from fieldtool.procedures.net_mass.tables import review
from fieldtool.procedures.procedure import Procedure

PROCEDURE = Procedure(
    id="net-mass",
    document="Масса нетто",
    title=N_("Quality passport and net mass"),
    kind="report",
    job_model=NetMassJob,
    result_model=NetMassResult,
    run_model=None,
    steps=STEPS,
    calculate=calculate,
    review=review,
    protocol=report,
    annexes=annexes,
    particulars=particulars,
)
