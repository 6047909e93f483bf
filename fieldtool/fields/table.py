"""A model whose fields carry specs."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any, Self, get_args

from pydantic import BaseModel, ConfigDict, model_validator

from fieldtool.fields.specs import Spec
from fieldtool.language import _


class FieldProblem(ValueError):
    """Raised by a model's own validators. `path` leads from that model to the field at fault."""

    def __init__(self, message: str, *path: str | int) -> None:
        super().__init__(message)
        self.path = path


def is_blank(value: object) -> bool:
    return value is None or (isinstance(value, str) and not value.strip())


class Table(BaseModel):
    """Immutable, and strict about keys. A blank value is a missing one, never zero."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _drop_blanks(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        return {key: value for key, value in given.items() if not is_blank(value)}

    @model_validator(mode="after")
    def _check_conditional_fields(self) -> Self:
        for field in fields_of(type(self)).values():
            if not (when := field.spec.when):
                continue
            value = getattr(self, field.name)
            if when.holds(vars(self)):
                if field.spec.needed and value is None:
                    raise FieldProblem(field.missing(), field.name)
            elif value != field.default:
                ruling = f"{when.name} = {getattr(self, when.name)}"
                raise FieldProblem(_("does not apply with {ruling}; remove it", ruling=ruling), field.name)
        return self

    def plain(self) -> dict[str, Any]:
        """The values as JSON holds them."""
        return self.model_dump(mode="json", exclude_none=True)


@dataclass(frozen=True)
class Field:
    name: str
    spec: Spec
    required: bool
    default: Any
    row_model: type[Table] | None

    def applies(self, table: Mapping[str, Any]) -> bool:
        return self.spec.when is None or self.spec.when.holds(table)

    def missing(self) -> str:
        return _("missing; give {allowed}", allowed=self.spec.allowed())


@cache
def fields_of(model: type[BaseModel]) -> dict[str, Field]:
    """The model's fields that carry a spec, in order."""
    return {
        name: Field(
            name,
            spec,
            required=info.is_required() or spec.needed,
            default=None if info.is_required() else info.get_default(call_default_factory=True),
            row_model=nested_table(info.annotation),
        )
        for name, info in model.model_fields.items()
        for spec in info.metadata
        if isinstance(spec, Spec)
    }


def nested_table(annotation: Any) -> type[Table] | None:
    """The table inside `T`, `T | None` or `list[T]`."""
    if isinstance(annotation, type) and issubclass(annotation, Table):
        return annotation
    return next(filter(None, map(nested_table, get_args(annotation))), None)
