"""What every screen may ask of the app that shows it."""

from typing import TYPE_CHECKING

from textual.app import App
from textual.driver import Driver

from siteapp.services.site import Site

if TYPE_CHECKING:
    from siteapp.screens.parts.alarm import Alarm
    from siteapp.services.sync.auto_sync import AutoSync


class Shell(App[None]):
    def __init__(self, site: Site, driver: type[Driver] | None = None) -> None:
        super().__init__(driver)
        self.site = site
        # The log is opened only once the first screen is drawn. The alarm and sync start then.
        self.drawn = False
        self.alarm: Alarm | None = None
        self.sync: AutoSync | None = None

    def start_sync(self) -> None:
        """Starts automatic sync, unless a user is signed in: the log is then the server's, and the
        server syncs it."""
        if self.sync is None and not self.site.user:
            from siteapp.services.sync.auto_sync import AutoSync

            self.sync = AutoSync(self.site)
            self.sync.start()
