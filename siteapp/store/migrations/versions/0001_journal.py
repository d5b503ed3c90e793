"""The journal, the tables for lists and search, photos and accounts."""

from datetime import datetime

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def _text(name: str, nullable: bool = False) -> sa.Column[str]:
    return sa.Column(name, sa.String(), nullable=nullable)


def _whole(name: str) -> sa.Column[int]:
    return sa.Column(name, sa.Integer(), nullable=False)


def _moment(name: str, nullable: bool = False) -> sa.Column[datetime]:
    return sa.Column(name, sa.DateTime(timezone=True), nullable=nullable)


def _key(name: str) -> sa.Column[str]:
    exact = sa.String().with_variant(sa.String(collation="C"), "postgresql")
    return sa.Column(name, exact, nullable=False)


def upgrade() -> None:
    _journal()
    _lists()
    _accounts()


def _journal() -> None:
    op.create_table(
        "event",
        *map(_text, ("id", "device", "branch", "kind", "who", "zone")),
        _key("stream"),
        *map(_whole, ("seq", "stream_order", "version")),
        _moment("at"),
        *map(_text, ("previous", "hash", "payload")),
        sa.PrimaryKeyConstraint("id"),
        sa.UniqueConstraint("branch", "seq", name="event_branch_seq"),
    )
    op.create_index("ix_event_stream", "event", ["stream"])
    key = sa.PrimaryKeyConstraint
    op.create_table("head", *map(_text, ("branch", "device", "hash")), _whole("seq"), key("branch"))
    op.create_table("device", _text("id"), _text("home"), key("id"))
    op.create_table("peer", _text("name"), _text("content"), key("name"))
    content = sa.Column("content", sa.LargeBinary(), nullable=False)
    op.create_table("photo", _text("hash"), content, key("hash"))


def _lists() -> None:
    key = sa.PrimaryKeyConstraint
    op.create_table("project", _key("key"), _text("name"), _text("settings"), key("key"))
    op.create_table(
        "link",
        *map(_text, ("anchor", "stream", "fixing")),
        _whole("plate"),
        key("anchor", "stream"),
    )
    op.create_index("ix_link_stream", "link", ["stream"])
    op.create_index("link_plate", "link", ["fixing", "plate"])
    op.create_table(
        "anchor",
        *map(_key, ("id", "project", "mark")),
        _whole("number"),
        _text("run", True),
        _text("due", True),
        *map(_moment, ("started_at", "cured_at")),
        *map(_text, ("state", "location", "day", "phrase", "keys", "words", "card")),
        key("id"),
    )
    op.create_index("anchor_mark", "anchor", ["project", "mark", "number"])
    op.create_index("anchor_newest", "anchor", ["started_at", "number"])
    op.create_index("anchor_project_newest", "anchor", ["project", "started_at", "number"])
    op.create_index("anchor_state", "anchor", ["state", "project", "mark", "number"])
    op.create_index("anchor_state_newest", "anchor", ["state", "started_at", "number"])
    op.create_index("anchor_cure", "anchor", ["state", "cured_at"])
    op.create_index("anchor_due", "anchor", ["due", "started_at", "number"])
    op.create_index("ix_anchor_phrase", "anchor", ["phrase"])
    names = ("key", "project", "anchor")
    op.create_table("anchor_key", *map(_text, names), key(*names), sqlite_with_rowid=False)
    op.create_table(
        "word", _key("word"), _text("phrase"), key("word", "phrase"), sqlite_with_rowid=False
    )
    op.create_table(
        "tally",
        *map(_text, ("project", "kind", "state")),
        _key("key"),
        _whole("anchors"),
        key("kind", "project", "key", "state"),
    )


def _accounts() -> None:
    op.create_table(
        "account",
        *map(_text, ("key", "name", "role")),
        _text("password", True),
        sa.Column("removed", sa.Boolean(), nullable=False),
        sa.PrimaryKeyConstraint("key"),
    )
    op.create_table(
        "token",
        *map(_text, ("hash", "kind")),
        _text("account", True),
        _moment("expires_at"),
        sa.PrimaryKeyConstraint("hash"),
    )
    op.create_index("ix_token_account", "token", ["account"])
    op.create_table(
        "attempt",
        *map(_text, ("id", "account", "address")),
        _moment("at"),
        sa.PrimaryKeyConstraint("id"),
    )
    op.create_index("ix_attempt_at", "attempt", ["at"])
