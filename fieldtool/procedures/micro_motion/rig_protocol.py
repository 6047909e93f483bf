"""The tables of a verification on the weighing rig, in the changed form that 8.1 allows."""

from fieldtool.metrology.rounding import as_given, beside_limit
from fieldtool.procedures.micro_motion.job import Rig
from fieldtool.procedures.micro_motion.printing import (
    tenths,
)
from fieldtool.procedures.micro_motion.result import CoriolisResult
from fieldtool.procedures.micro_motion.rig import current_error
from fieldtool.procedures.micro_motion.transfer import LIMIT_PCT
from fieldtool.procedures.papers.document import Block
from fieldtool.procedures.proving.figures import hundredths, six_digits
from fieldtool.procedures.proving.printing import exclusions, grid, run_grid, small, sources


def rig_tables(rig: Rig, result: CoriolisResult) -> list[Block]:
    currents = [
        {
            "I_{зад}, мА": as_given(each.set_ma),
            "I_{СРМ}, мА": as_given(each.read_ma),
            "ΔI, мА": as_given(current_error(each)),
            "Предел, мА": as_given(rig.current_limit_ma),
        }
        for each in rig.currents
    ]
    frequencies = [
        {"f_{зад}, Гц": as_given(each.set_hz), "f_{СРМ}, Гц": as_given(each.read_hz)}
        for each in rig.frequencies
    ]
    weighings = [
        (
            each,
            {
                "Q, т/ч": tenths(each.flow),
                "T, с": hundredths(run.time_s),
                "M_{СРМ}, т": six_digits(run.meter_mass_t),
                "M_{ПУ}, т": six_digits(run.rig_mass_t),
                "δ, %": beside_limit(each.error_pct, LIMIT_PCT, 3),
            },
        )
        for run, each in zip(rig.runs, result.runs, strict=True)
    ]
    return [
        *grid("Проверка токового выходного сигнала", currents),
        *grid("Проверка частотного выходного сигнала", frequencies),
        *run_grid("Относительная погрешность измерений массы", weighings),
        *exclusions(result.runs),
        *small([*sources(rig.runs, result.runs), "Пределы допускаемой относительной погрешности ±0,25 %."]),
    ]
