"""МИ 3380-2012, as appendix 3 of the Petrolsoft manual gives it: volume meters by pipe or compact prover."""

from fieldtool.language import N_
from fieldtool.procedures.mi_3380.calculation import VolumeResult, calculate
from fieldtool.procedures.mi_3380.job import VolumeJob
from fieldtool.procedures.mi_3380.papers import particulars, protocol
from fieldtool.procedures.mi_3380.series import review
from fieldtool.procedures.mi_3380.steps import STEPS
from fieldtool.procedures.procedure import Procedure
from fieldtool.procedures.proving.run import VolumeRun

PROCEDURE = Procedure(
    id="mi-3380",
    document="МИ 3380-2012",
    title=N_("Volume meter by pipe or compact prover"),
    job_model=VolumeJob,
    result_model=VolumeResult,
    run_model=VolumeRun,
    steps=STEPS,
    calculate=calculate,
    review=review,
    protocol=protocol,
    particulars=particulars,
)
