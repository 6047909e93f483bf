"""What goes on the certificate. 8.2."""

from fieldtool.procedures.micro_motion.job import CoriolisJob
from fieldtool.procedures.micro_motion.protocol import results
from fieldtool.procedures.micro_motion.result import CoriolisResult
from fieldtool.procedures.particulars import Particulars, Standard
from fieldtool.procedures.proving.printing import influences, scope
from fieldtool.procedures.proving.prover import KINDS_ON_PAPER

INTERVAL_MONTHS = 48


def particulars(job: CoriolisJob, result: CoriolisResult) -> Particulars:
    conditions = [run.at_standard() for run in job.runs if run.excluded is None]
    standards: list[tuple[str, Standard | None]] = [
        (KINDS_ON_PAPER["compact"], job.prover),
        ("поточный преобразователь плотности", job.densitometer),
        ("преобразователь объемного расхода", job.transfer_meter if result.transfer else None),
        ("ИВК", job.computer),
        ("поверочная установка", job.rig),
    ]
    return Particulars(
        kind="счетчик-расходомер массовый",
        instrument=job.meter,
        scope="по каналу измерений массы, " + scope(result.points, "т/ч", places=1),
        standards=[(kind, standard) for kind, standard in standards if standard],
        influences=influences(
            job.liquid.on_paper(), [each[0] for each in conditions], [each[1] for each in conditions]
        ),
        conclusion_subject="СРМ к дальнейшей эксплуатации",
        admission="СРМ признан годным и допущен к применению с пределами допускаемой относительной "
        "погрешности ±0,25 % в качестве рабочего. "
        "Протокол поверки является обязательным приложением к свидетельству.",
        reverse=[] if job.rig else results(job, result),
        interval_months=INTERVAL_MONTHS,
    )
