"""Steps that read the same in any procedure."""

from datetime import date

from fieldtool.language import N_
from fieldtool.procedures.particulars import Ambient, Site, Standard
from fieldtool.procedures.steps.kinds import Connection, Draft, Form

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
