"""Steps that read the same in every proving procedure."""

from collections.abc import Callable
from datetime import date

from fieldtool.errors import InputError
from fieldtool.language import N_, _
from fieldtool.procedures.particulars import Instrument
from fieldtool.procedures.proving.tables import Liquid, SampledLiquid
from fieldtool.procedures.steps.kinds import Draft, Form

TRIAL_HELP = N_("Make one run at any flow in the working range, and watch the count on the flow computer.")


def _check_sample(draft: Draft, day: date) -> None:
    known = {name: value for name, value in draft["liquid"].items() if name in SampledLiquid.model_fields}
    SampledLiquid.model_validate(known).sampled()


def check_pulse_output(draft: Draft, day: date) -> None:
    if not {"k_factor", "output_frequency_hz"} & draft["meter"].keys():
        raise InputError(_("Give the K-factor, or the frequency and its flow"), "k_factor")


def liquid_form(
    model: type[Liquid],
    help: str = "",
    required: tuple[str, ...] = (),
    check: Callable[[Draft, date], None] = _check_sample,
) -> Form:
    return Form(
        id="liquid",
        title=N_("Liquid"),
        help=help,
        model=model,
        table="liquid",
        required=required,
        check=check,
    )


def coriolis_form(model: type[Instrument], kept_as: str, required: tuple[str, ...] = ()) -> Form:
    return Form(
        id="meter",
        title=N_("Meter"),
        help=N_("Type and serial number are the sensor's. ZS comes from the type description."),
        model=model,
        table="meter",
        required=("type", "serial", "owner", *required),
        kept_as=kept_as,
        named_by=("type", "serial"),
    )
