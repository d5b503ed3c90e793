"""What anyone who holds a tag may see."""

import json
import sqlite3
from dataclasses import dataclass

from sqlalchemy import text

from siteapp.model.errors import NotAllowedError, NotFoundError
from siteapp.services.site import Site
from siteapp.workflows.records.summary import Summary

_QUERY = (
    "SELECT anchor.card, project.settings FROM anchor "
    "JOIN project ON project.key = anchor.project WHERE anchor.id = :id"
)


@dataclass(slots=True)
class Lookup:
    site: Site
    _connection: sqlite3.Connection | None = None

    def at_once(self, anchor_id: str) -> Summary | None:
        """The anchor's summary without any waiting, so that an event loop may call it. None means
        that the caller must ask `summary` in a thread."""
        try:
            self._connection = self._connection or self.site.database.impatient()
            if self._connection is None:
                return None
            rows = self._connection.execute(_QUERY, {"id": anchor_id}).fetchall()
        except sqlite3.Error:
            return None
        return self._public(*rows[0]) if rows else self._public(None, "")

    def summary(self, anchor_id: str) -> Summary:
        with self.site.database.read() as session:
            row = session.connection().execute(text(_QUERY), {"id": anchor_id}).first()
        return self._public(*row) if row else self._public(None, "")

    def close(self) -> None:
        if self._connection:
            self._connection.close()

    def _public(self, summary: str | None, settings: str) -> Summary:
        if summary is None:
            raise NotFoundError("This log has no anchor with that id.")
        if not json.loads(settings).get("public", True):
            raise NotAllowedError("This anchor's project is closed to the public.")
        return Summary.from_text(summary, self.site.clock.now())
