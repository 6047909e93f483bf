"""The verdicts, apart from the calculations so that a list can name them without loading those."""

from typing import Literal

from fieldtool.language import N_

Verdict = Literal["fit", "unfit", "incomplete"]
VERDICT_NAMES: dict[Verdict, str] = {"fit": N_("FIT"), "unfit": N_("UNFIT"), "incomplete": N_("INCOMPLETE")}
