"""What every service needs: the settings, the catalogue, the clock and the log."""

import copy
import os
import threading
from collections.abc import Mapping
from contextlib import suppress
from datetime import datetime
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from siteapp.model.dates import read_zone
from siteapp.model.errors import DamagedError, InputError, NotAllowedError, StorageError
from siteapp.model.people import INSTALLER, SUPERVISOR, User
from siteapp.services.clock import Clock
from siteapp.services.settings import changed, data_folder, load_settings, save_settings

if TYPE_CHECKING:
    from siteapp.catalog.catalog import Catalog
    from siteapp.store.database import Database


class Site:
    """What every service is called with. The catalogue and the log are opened on first use, so a
    plan never waits for a database."""

    def __init__(
        self, db: str | None = None, folder: Path | None = None, clock: Clock | None = None
    ) -> None:
        self.folder = folder or data_folder()
        self.location = db or os.environ.get("SITEAPP_DB") or str(self.folder / "siteapp.sqlite")
        self.settings = load_settings(self.folder)
        self.clock = clock or Clock()
        # Whether the clock has been compared with the log's last entry.
        self.clock_compared = False
        # Messages for the front to show once, and then clear.
        self.notices: list[str] = []
        # None is the owner of the device, who may do anything unless it is enrolled for installing.
        self.user: User | None = None
        # Names one press of a button. Acts that carry the same name are stored once.
        self.tap: str | None = None
        self._clock_lock = threading.Lock()

    def as_user(self, user: User) -> "Site":
        """The same log and catalogue, for someone who has signed in."""
        signed_in = copy.copy(self)
        signed_in.user, signed_in.database, signed_in.catalog = user, self.database, self.catalog
        return signed_in

    def with_tap(self, tap: str | None) -> "Site":
        tapped = copy.copy(self)
        tapped.tap, tapped.database, tapped.catalog = tap, self.database, self.catalog
        return tapped

    @property
    def name(self) -> str | None:
        return self.user.name if self.user else self.settings.installer

    @property
    def supervises(self) -> bool:
        if self.user:
            return self.user.role == SUPERVISOR
        from siteapp.store import peers

        with self.database.read() as session:
            return peers.get(session, peers.OFFICE).get("role") != INSTALLER

    def require_account(self) -> None:
        """Raises NotAllowedError if the signed-in user was removed, or has another role by now. An
        app that stays open must not outlive either."""
        if self.user:
            from siteapp.store.accounts import user_named

            with self.database.read() as session:
                if user_named(session, self.user.name) != self.user:
                    raise NotAllowedError("Your account has changed. Sign in again.")

    def require_supervisor(self, act: str) -> None:
        self.require_account()
        if not self.supervises:
            raise NotAllowedError(f"Only a supervisor may {act}.")

    @cached_property
    def catalog(self) -> "Catalog":
        from siteapp.catalog.catalog import Catalog

        return Catalog([self.folder / "products"], self.received)

    @cached_property
    def database(self) -> "Database":
        from siteapp.store.database import Database

        database = Database(self.location, self.folder)
        if database.upgraded:
            from siteapp.services.upgrade import finish

            self.__dict__["database"] = database
            finish(self)
        return database

    @property
    def received(self) -> Path:
        """The folder of product files that came from other devices."""
        return self.folder / "received"

    @cached_property
    def _own_zone(self) -> str:
        from tzlocal import get_localzone_name

        with suppress(LookupError, ValueError, OSError, InputError):
            return read_zone(get_localzone_name())
        return "UTC"

    @property
    def zone(self) -> str:
        return self.settings.zone or self._own_zone

    @property
    def fonts(self) -> list[Path]:
        return sorted((self.folder / "fonts").glob("*.[oOtT][tT][fF]"))

    def now(self, writing: bool = False) -> datetime:
        """The time in UTC, once any jump of the clock is in the log. A failure to record the jump
        is raised only if the caller is `writing`."""
        from siteapp.services.clock_jumps import record_jumps

        try:
            with self._clock_lock:
                record_jumps(self)
        except (StorageError, DamagedError):
            if writing:
                raise
        return self.clock.now()

    def change_settings(self, typed: Mapping[str, object]) -> None:
        if self.user:
            raise NotAllowedError("The server's settings are changed on the server itself.")
        settings = changed(self.settings, typed)
        save_settings(self.folder, settings)
        self.settings = settings

    def close(self) -> None:
        if "database" in self.__dict__:
            self.__dict__.pop("database").close()
