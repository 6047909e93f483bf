"""Steps that read the same in every proving procedure."""

from collections.abc import Callable
from datetime import date

from fieldtool.errors import InputError
from fieldtool.language import N_, _
from fieldtool.procedures.particulars import Ambient, Instrument, Site, Standard
from fieldtool.procedures.proving.tables import Liquid, SampledLiquid
from fieldtool.procedures.steps import Connection, Draft, Form

SITE = Form(
    id="site",
    title=N_("Site"),
    help=N_("The place of verification, as the protocol will name it."),
    model=Site,
    table="site",
    required=("system", "station"),
    kept_as="site",
    named_by=("system", "station"),
)
AMBIENT = Form(
    id="ambient",
    title=N_("Ambient conditions"),
    help=N_("The certificate and the state registry list these as influence quantities."),
    model=Ambient,
    table="ambient",
    required=tuple(Ambient.model_fields),
)
CONNECTION = Connection(
    id="connection",
    title=N_("Connection"),
    help=N_("Runs can be read from the flow computer or typed. Whatever you choose, you can type a run."),
)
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


def standard_form(
    table: str,
    title: str,
    model: type[Standard],
    *,
    clause: str,
    kept_as: str,
    required: tuple[str, ...] = (),
) -> Form:
    """A form for a standard, which blocks the work once its certificate has expired."""

    def check(draft: Draft, day: date) -> None:
        model.model_validate(
            {name: value for name, value in draft[table].items() if name in model.model_fields}
        ).require_valid_on(day, clause)

    return Form(
        id=table,
        title=title,
        clause=clause,
        help=N_("Copy these from its certificate and passport. They are kept for next time."),
        model=model,
        table=table,
        required=("type", "serial", "certificate", "valid_until", *required),
        check=check,
        kept_as=kept_as,
        named_by=("type", "serial"),
    )
