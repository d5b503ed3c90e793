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


def upgrade() -> None:
    _journal_and_lists()
    _accounts()


def _journal_and_lists() -> None:
    op.create_table(
        "event",
        *map(_text, ("id", "device", "stream", "kind", "who", "zone")),
        *map(_whole, ("seq", "stream_order", "version")),
        _moment("at"),
        *map(_text, ("previous", "hash", "payload")),
        sa.PrimaryKeyConstraint("id"),
        sa.UniqueConstraint("device", "seq", name="event_device_seq"),
    )
    op.create_index("ix_event_stream", "event", ["stream"])
    op.create_table("device", _text("id"), sa.PrimaryKeyConstraint("id"))
    op.create_table(
        "project", _text("key"), _text("name"), _text("settings"), sa.PrimaryKeyConstraint("key")
    )
    op.create_table(
        "anchor",
        *map(_text, ("id", "run", "project", "mark", "state", "words", "card")),
        _whole("number"),
        _text("due", True),
        _moment("started_at"),
        _moment("cured_at", True),
        sa.PrimaryKeyConstraint("id"),
        sa.ForeignKeyConstraint(["project"], ["project.key"]),
    )
    op.create_index("anchor_mark", "anchor", ["project", "mark", "number"])
    op.create_index("anchor_newest", "anchor", ["started_at", "number"])
    op.create_index("anchor_state", "anchor", ["state", "cured_at"])
    op.create_index("anchor_due", "anchor", ["due", "cured_at"])
    op.create_index("ix_anchor_run", "anchor", ["run"])
    op.create_index("ix_anchor_cured_at", "anchor", ["cured_at"])
    op.create_table(
        "anchor_batch",
        _text("batch"),
        _text("anchor"),
        sa.PrimaryKeyConstraint("batch", "anchor"),
        sa.ForeignKeyConstraint(["anchor"], ["anchor.id"]),
    )
    op.create_index("ix_anchor_batch_anchor", "anchor_batch", ["anchor"])
    op.create_table(
        "photo",
        _text("hash"),
        sa.Column("content", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("hash"),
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
