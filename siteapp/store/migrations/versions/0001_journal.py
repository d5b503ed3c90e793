"""The journal, and the tables for lists and search."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def _text(name: str, nullable: bool = False) -> sa.Column[str]:
    return sa.Column(name, sa.String(), nullable=nullable)


def _whole(name: str) -> sa.Column[int]:
    return sa.Column(name, sa.Integer(), nullable=False)


def upgrade() -> None:
    op.create_table(
        "event",
        *map(_text, ("id", "device", "stream", "kind", "who", "zone")),
        *map(_whole, ("seq", "stream_order", "version")),
        sa.Column("at", sa.DateTime(timezone=True), nullable=False),
        *map(_text, ("previous", "hash", "payload")),
        sa.PrimaryKeyConstraint("id"),
        sa.UniqueConstraint("device", "seq", name="event_device_seq"),
    )
    op.create_index("ix_event_stream", "event", ["stream"])
    op.create_table("device", _text("id"), sa.PrimaryKeyConstraint("id"))
    op.create_table(
        "project", _text("key"), _text("name"), _text("url", True), sa.PrimaryKeyConstraint("key")
    )
    op.create_table(
        "anchor",
        *map(_text, ("id", "run", "project", "mark", "state", "words")),
        _whole("number"),
        _text("due", True),
        sa.Column("started_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("cured_at", sa.DateTime(timezone=True)),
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
