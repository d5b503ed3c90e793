"""Puts by how every anchor stood, so that the changes which the judge makes can be listed."""

import json

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"

# The values of a card in format 0001, in their order.
_CARD = (
    "id", "run", "project", "mark", "number", "location", "status", "zone", "installer",
    "product_name", "element", "steel", "embedment", "batches", "expiry", "set_at", "cured_at",
    "as_designed", "as_built", "digest", "concern", "proof",
)  # fmt: skip
_KEPT = ("status", "embedment", "cured_at", "as_built", "concern", "proof")


def upgrade() -> None:
    table = op.create_table(
        "upgrade",
        sa.Column("anchor", sa.String(), primary_key=True),
        sa.Column("before", sa.String(), nullable=False),
        sa.Column("after", sa.String(), nullable=False),
    )
    connection = op.get_bind()
    cards = connection.execute(sa.text("SELECT id, card FROM anchor"))
    for some in cards.partitions(1000):
        rows = [{"anchor": anchor, "before": _kept(card), "after": ""} for anchor, card in some]
        connection.execute(table.insert(), rows)


def _kept(text: str) -> str:
    try:
        card = dict(zip(_CARD, json.loads(text), strict=True))
    except (ValueError, TypeError):
        return "{}"  # The lists were damaged. They are made again all the same.
    return json.dumps({name: card[name] for name in _KEPT})
