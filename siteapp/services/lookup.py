"""What anyone who holds a tag may see."""

import json
import sqlite3
from dataclasses import dataclass

from sqlalchemy import text

from siteapp.model.errors import NotAllowedError, NotFoundError
from siteapp.services.site import Site
from siteapp.workflows.card import Card

_QUERY = (
    "SELECT anchor.card, project.settings FROM anchor "
    "JOIN project ON project.key = anchor.project WHERE anchor.id = :id"
)


@dataclass(slots=True)
class Lookup:
    site: Site
    _connection: sqlite3.Connection | None = None

    def at_once(self, anchor: str) -> Card | None:
        """Never waits, so an event loop may call it. None means: ask `card` in a thread."""
        try:
            self._connection = self._connection or self.site.database.impatient()
            if self._connection is None:
                return None
            rows = self._connection.execute(_QUERY, {"id": anchor}).fetchall()
        except sqlite3.Error:
            return None
        return self._public(*rows[0]) if rows else self._public(None, "")

    def card(self, anchor: str) -> Card:
        with self.site.database.read() as session:
            row = session.connection().execute(text(_QUERY), {"id": anchor}).first()
        return self._public(*row) if row else self._public(None, "")

    def close(self) -> None:
        if self._connection:
            self._connection.close()

    def _public(self, card: str | None, settings: str) -> Card:
        if card is None:
            raise NotFoundError("This log has no anchor with that id.")
        if not json.loads(settings).get("public", True):
            raise NotAllowedError("This anchor's project is closed to the public.")
        return Card.from_text(card, self.site.clock.now())
