"""The journal, and the tables for lists and search that can be rebuilt from it."""

from datetime import datetime
from typing import Any

from sqlalchemy import Index, MetaData, String, UniqueConstraint
from sqlmodel import Field, SQLModel

# Text that is sorted, or searched by its beginning, compares alike on every database.
KEY: Any = String().with_variant(String(collation="C"), "postgresql")


class Table(SQLModel):
    metadata = MetaData()


class EventRow(Table, table=True):
    __tablename__ = "event"
    __table_args__ = (UniqueConstraint("branch", "seq", name="event_branch_seq"),)

    id: str = Field(primary_key=True)
    device: str
    seq: int
    stream: str = Field(index=True, sa_type=KEY)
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
    # The device's id. Where two copies of one log both wrote under it, the chain that reached
    # this log second has a longer name. It is this log's own label, and is not hashed.
    branch: str


class HeadRow(Table, table=True):
    """The last event of each chain that this log holds. It holds every one before it too."""

    __tablename__ = "head"

    branch: str = Field(primary_key=True)
    device: str
    seq: int
    hash: str


class DeviceRow(Table, table=True):
    """Who this database is in the journal. One row."""

    __tablename__ = "device"

    id: str = Field(primary_key=True)
    # Where the file was when it took that name. A copy is somewhere else, and takes another.
    home: str


class ProjectRow(Table, table=True):
    __tablename__ = "project"

    key: str = Field(primary_key=True, sa_type=KEY)
    name: str
    # JSON: the settings that differ from their defaults.
    settings: str


class LinkRow(Table, table=True):
    """The streams that brought an anchor into being: its fixing's, and its runs'."""

    __tablename__ = "link"
    __table_args__ = (Index("link_plate", "fixing", "plate"),)

    anchor: str = Field(primary_key=True)
    stream: str = Field(primary_key=True, index=True)
    fixing: str
    plate: int


class AnchorRow(Table, table=True):
    __tablename__ = "anchor"
    __table_args__ = (
        Index("anchor_mark", "project", "mark", "number"),
        Index("anchor_newest", "started_at", "number"),
        Index("anchor_project_newest", "project", "started_at", "number"),
        Index("anchor_state", "state", "project", "mark", "number"),
        Index("anchor_state_newest", "state", "started_at", "number"),
        Index("anchor_cure", "state", "cured_at"),
        Index("anchor_due", "due", "started_at", "number"),
    )

    id: str = Field(primary_key=True, sa_type=KEY)
    run: str | None
    # Search keys, not names as typed.
    project: str = Field(sa_type=KEY)
    mark: str = Field(sa_type=KEY)
    number: int
    # The status, but "set" for both curing and cured: time alone tells those apart.
    state: str
    due: str | None
    # Long ago for an anchor in no run, so that it sorts last.
    started_at: datetime
    # When the cure ends: long ago if the anchor is not set, and far ahead while the time is
    # unknown. It is filled in for an anchor on hold too, so that a clock jump can find its cure.
    cured_at: datetime
    location: str
    # The site's date when it was set.
    day: str
    # What a search matches, and the hash under which its words are indexed.
    words: str
    phrase: str = Field(index=True)
    # Its rows in anchor_key, with tabs between.
    keys: str
    # Its `Summary` as JSON, so that neither lists nor the tag's page have to read the journal.
    card: str


class KeyRow(Table, table=True):
    """A key to find an anchor by: a batch, a flag, or TESTED or WANTS_FILE of lists/rows.py."""

    __tablename__ = "anchor_key"

    key: str = Field(primary_key=True)
    project: str = Field(primary_key=True)
    anchor: str = Field(primary_key=True)


class WordRow(Table, table=True):
    """A searchable word, with the `phrase` of the anchors that have it."""

    __tablename__ = "word"

    word: str = Field(primary_key=True, sa_type=KEY)
    phrase: str = Field(primary_key=True)


class TallyRow(Table, table=True):
    """How many anchors are in a state, so that a dashboard need not count them."""

    __tablename__ = "tally"

    # "all", "location", "day" or "flag". The key says which one.
    kind: str = Field(primary_key=True)
    project: str = Field(primary_key=True)
    key: str = Field(primary_key=True, sa_type=KEY)
    state: str = Field(primary_key=True)
    anchors: int


class UpgradeRow(Table, table=True):
    """An anchor whose standing changed when the log was upgraded. It is no part of the journal."""

    __tablename__ = "upgrade"

    anchor: str = Field(primary_key=True)
    # JSON: its summary before.
    before: str
    # JSON: its `Standing` just after, with the reason. Empty while it waits for a product file.
    after: str


class PeerRow(Table, table=True):
    """A named piece of sync state, such as an enrolled device or this log's office."""

    __tablename__ = "peer"

    name: str = Field(primary_key=True)
    # JSON
    content: str


class PhotoRow(Table, table=True):
    """A photo, under the SHA-256 of its JPEG. `content` is empty until the photo has arrived."""

    __tablename__ = "photo"

    hash: str = Field(primary_key=True)
    content: bytes


class AccountRow(Table, table=True):
    """A user's account. Accounts belong to one server, and are no part of the journal."""

    __tablename__ = "account"

    key: str = Field(primary_key=True)
    name: str
    role: str
    # The password's hash. None before the invitation is taken up, and after removal.
    password: str | None
    removed: bool


class TokenRow(Table, table=True):
    """A session, an invitation or an enrolled device's token. Only the token's hash is kept."""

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
