"""Micro Motion Coriolis meters by compact prover, transfer meter or weighing rig."""

from fieldtool.language import N_
from fieldtool.procedures.micro_motion.calculation import calculate
from fieldtool.procedures.micro_motion.certificate import particulars
from fieldtool.procedures.micro_motion.job import CoriolisJob
from fieldtool.procedures.micro_motion.protocol import annexes, protocol
from fieldtool.procedures.micro_motion.result import CoriolisResult
from fieldtool.procedures.micro_motion.review import review
from fieldtool.procedures.micro_motion.runs import CoriolisRun
from fieldtool.procedures.micro_motion.steps import STEPS
from fieldtool.procedures.procedure import Procedure

PROCEDURE = Procedure(
    id="micro-motion",
    document="МП Micro Motion",
    title=N_("Coriolis meter by compact prover or weighing"),
    job_model=CoriolisJob,
    result_model=CoriolisResult,
    run_model=CoriolisRun,
    steps=STEPS,
    calculate=calculate,
    review=review,
    protocol=protocol,
    annexes=annexes,
    particulars=particulars,
)
