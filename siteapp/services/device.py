"""The parts of a `Site` that its own upkeep needs.

`Site` calls that upkeep (recording clock jumps, finishing an upgrade), so those modules cannot
import it in turn. They take a `Device`, which every `Site` is.
"""

from datetime import datetime
from pathlib import Path
from typing import Protocol

from siteapp.catalog.catalog import Catalog
from siteapp.services.clock import Clock
from siteapp.store.database import Database


class Device(Protocol):
    clock: Clock
    clock_compared: bool
    notices: list[str]

    @property
    def catalog(self) -> Catalog: ...

    @property
    def database(self) -> Database: ...

    @property
    def zone(self) -> str: ...

    @property
    def received(self) -> Path: ...

    def now(self) -> datetime: ...
