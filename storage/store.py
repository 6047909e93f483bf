"""Everything that one data folder holds."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, Self

from fieldtool.guide import Guide
from fieldtool.procedures.steps import Form
from storage.catalogue import Catalogue
from storage.database import Database
from storage.records import Records
from storage.settings import Settings
from storage.verifications import Verifications

DATABASE_NAME = "fieldtool.db"


class Store:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.database = Database(folder / DATABASE_NAME)
        self.verifications = Verifications(self.database)
        self.records = Records(self.database)
        self.catalogue = Catalogue(self.database)
        self.settings = Settings(self.database)

    def answer(self, guide: Guide, form: Form, typed: Mapping[str, Any]) -> None:
        """Answer a form, and keep the answers for next time."""
        self.catalogue.keep(form, guide.answer(form, typed))
        self.verifications.name(guide)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.database.close()
