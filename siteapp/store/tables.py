"""The journal, and the tables for lists and search that can be rebuilt from it."""

from datetime import datetime

from sqlalchemy import Index, MetaData, UniqueConstraint
from sqlmodel import Field, SQLModel


class Table(SQLModel):
    metadata = MetaData()


class EventRow(Table, table=True):
    __tablename__ = "event"
    __table_args__ = (UniqueConstraint("device", "seq", name="event_device_seq"),)

    id: str = Field(primary_key=True)
    device: str
    seq: int
    stream: str = Field(index=True)
    stream_order: int
    kind: str
    version: int
    who: str
    at: datetime
    zone: str
    # The very text that was hashed: a JSON column may rewrite numbers and key order.
    payload: str
    previous: str
    hash: str


class DeviceRow(Table, table=True):
    """Who this database is in the journal. One row."""

    __tablename__ = "device"

    id: str = Field(primary_key=True)


class ProjectRow(Table, table=True):
    __tablename__ = "project"

    key: str = Field(primary_key=True)
    name: str
    # JSON: the settings that differ from their defaults.
    settings: str


class AnchorRow(Table, table=True):
    __tablename__ = "anchor"
    __table_args__ = (
        Index("anchor_mark", "project", "mark", "number"),
        Index("anchor_newest", "started_at", "number"),
        Index("anchor_state", "state", "cured_at"),
        Index("anchor_due", "due", "cured_at"),
    )

    id: str = Field(primary_key=True)
    run: str = Field(index=True)
    # Search keys, not names as typed.
    project: str = Field(foreign_key="project.key")
    mark: str
    number: int
    # The status, but "set" for both curing and cured: time alone tells those apart.
    state: str
    due: str | None
    started_at: datetime
    # Also for an anchor on hold, whose cure a clock jump must still reach.
    cured_at: datetime | None = Field(index=True)
    words: str
    # JSON: what lists and the tag's page show, so that neither has to read the journal.
    card: str


class BatchRow(Table, table=True):
    """A hole can take mortar from more than one batch."""

    __tablename__ = "anchor_batch"

    batch: str = Field(primary_key=True)
    anchor: str = Field(primary_key=True, foreign_key="anchor.id", index=True)


class PhotoRow(Table, table=True):
    """The journal names a photo by the SHA-256 of its JPEG."""

    __tablename__ = "photo"

    hash: str = Field(primary_key=True)
    content: bytes


class AccountRow(Table, table=True):
    """Accounts belong to one server, and are no part of the journal."""

    __tablename__ = "account"

    key: str = Field(primary_key=True)
    name: str
    role: str
    # None before the invitation is taken up.
    password: str | None
    removed: bool


class TokenRow(Table, table=True):
    """A session or an invitation. Only the token's hash is kept."""

    __tablename__ = "token"

    hash: str = Field(primary_key=True)
    kind: str
    # None for the link that creates the first supervisor.
    account: str | None = Field(index=True)
    expires_at: datetime


class AttemptRow(Table, table=True):
    """A sign-in that has not succeeded. It is stored, so that all server processes count it."""

    __tablename__ = "attempt"

    id: str = Field(primary_key=True)
    account: str
    address: str
    at: datetime = Field(index=True)
