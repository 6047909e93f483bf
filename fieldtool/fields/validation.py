"""Turns a failed validation into one line that names the field, the value and what is allowed."""

from collections.abc import Collection, Mapping
from typing import Any, NamedTuple, TypeVar

from pydantic import BaseModel, ValidationError

from fieldtool.errors import InputError, shortened
from fieldtool.fields.specs import Choice, Secret
from fieldtool.fields.table import Field, FieldProblem, fields_of, is_blank, nested_table
from fieldtool.language import _

T = TypeVar("T", bound=BaseModel)
Path = tuple[str | int, ...]


class Problem(NamedTuple):
    path: Path
    field: Field | None
    text: str


def from_file(model: type[T], values: Any) -> T:
    """Validate a file's content. An error names the key, as in runs.3.pulses, counting from 1."""
    try:
        return model.model_validate(values)
    except ValidationError as error:
        path, _field, text = first_problem(model, error)
        key = ".".join(str(part + 1) if isinstance(part, int) else shortened(part) for part in path)
        raise InputError(f"{key}: {text}" if key else text) from None


def from_form(model: type[T], values: Mapping[str, Any], required: Collection[str] = ()) -> T:
    """Validate a form's answers. An error names the label. `required` adds to what the model requires."""
    problems = [
        Problem((name,), field, field.missing())
        for name, field in fields_of(model).items()
        if name in required and field.applies(values) and is_blank(values.get(name))
    ]
    try:
        table = model.model_validate(dict(values))
    except ValidationError as error:
        problems.append(first_problem(model, error))
    if not problems:
        return table
    order = {name: place for place, name in enumerate(model.model_fields)}
    path, field, text = min(problems, key=lambda problem: order.get(str(next(iter(problem.path), "")), 0))
    if field and isinstance(field.spec, Choice) and text == field.missing():
        text = _("not chosen")  # A file names the options by their keys, but a form shows their labels.
    raise InputError(f"{_(field.spec.label)}: {text}" if field else text, str(path[0]) if path else None)


def first_problem(model: type[BaseModel], error: ValidationError) -> Problem:
    # A misspelt key also makes its field missing, and the misspelling is the better news.
    detail = min(error.errors(), key=lambda detail: detail["type"] != "extra_forbidden")
    cause = detail.get("ctx", {}).get("error")
    path: Path = (*detail["loc"], *(cause.path if isinstance(cause, FieldProblem) else ()))
    owner, name = _owner(model, path)
    field = fields_of(owner).get(name)
    if isinstance(cause, FieldProblem):
        text = str(cause)
    elif detail["type"] == "extra_forbidden":
        text = _("unknown key") + suggestion(name, owner.model_fields)
    elif detail["type"] == "missing":
        text = field.missing() if field else _("missing")
    elif field and isinstance(field.spec, Secret):
        text = _("give {allowed}", allowed=field.spec.allowed())
    else:
        shapes = {"list_type": _("a list"), "model_type": _("a table of keys and values")}
        allowed = shapes.get(detail["type"]) or (field.spec.allowed() if field else None)
        text = not_allowed(detail["input"], allowed) if allowed else detail["msg"]
    return Problem(path, field, text)


def not_allowed(value: object, allowed: str) -> str:
    return _("“{value}” is not allowed; give {allowed}", value=shortened(value), allowed=allowed)


def suggestion(word: str, known: Collection[str]) -> str:
    import difflib  # Only a mistake pays for it.

    nearest = difflib.get_close_matches(word.casefold(), known, n=1, cutoff=0.4)
    if nearest:
        return _("; did you mean {nearest}?", nearest=nearest[0])
    return _("; known: {known}", known=", ".join(known))


def _owner(model: type[BaseModel], path: Path) -> tuple[type[BaseModel], str]:
    """The model that holds the last key of the path, and that key."""
    *parents, name = [part for part in path if isinstance(part, str)] or [""]
    for parent in parents:
        if parent in model.model_fields:  # Else it is a key of a dictionary of tables.
            model = nested_table(model.model_fields[parent].annotation) or model
    return model, name
