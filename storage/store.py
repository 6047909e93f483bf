"""Everything that one data folder holds."""

from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from storage.database import Database
from storage.settings import Settings

if TYPE_CHECKING:  # They bring in the models, which would delay the first paint.
    from fieldtool.guide import Guide
    from fieldtool.procedures.steps.kinds import Form
    from storage.catalogue import Catalogue
    from storage.records import Records
    from storage.verifications import Verifications

DATABASE_NAME = "fieldtool.db"


class Store:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.database = Database(folder / DATABASE_NAME)
        self.settings = Settings(self.database)

    @cached_property
    def verifications(self) -> "Verifications":
        from storage.verifications import Verifications

        return Verifications(self.database)

    @cached_property
    def records(self) -> "Records":
        from storage.records import Records

        return Records(self.database)

    @cached_property
    def catalogue(self) -> "Catalogue":
        from storage.catalogue import Catalogue

        return Catalogue(self.database)

    def answer(self, guide: "Guide", form: "Form", typed: Mapping[str, Any]) -> None:
        """Answer a form, and keep the answers for next time."""
        self.catalogue.keep(form, guide.answer(form, typed))
        self.verifications.name(guide)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.database.close()
