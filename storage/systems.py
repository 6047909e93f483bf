"""The metering systems whose archives are kept."""

from typing import Annotated

from fieldtool.devices.settings import LinkSettings
from fieldtool.fields import Choice, Table, Words
from fieldtool.language import N_
from fieldtool.metrology.liquid import Product
from fieldtool.procedures.net_mass.job import PRODUCT, Meters


class SystemFacts(Table):
    name: Annotated[str, Words(N_("Metering system (СИКН) No."), 40)]
    station: Annotated[str | None, Words(N_("Delivery point"))] = None
    product: Annotated[Product, PRODUCT]
    meters: Annotated[Meters, Choice(N_("Its meters measure"), {"mass": N_("mass"), "volume": N_("volume")})]


class MeteringSystem(LinkSettings, SystemFacts):
    """With the link "keyboard", its archives come only from tables."""

    def link_settings(self) -> LinkSettings:
        return LinkSettings.model_validate(self.model_dump(include=set(LinkSettings.model_fields)))
