"""The format of the log's tables, and the migrations that bring an older log up to it."""

from pathlib import Path

from sqlalchemy import Connection, text

# The newest migration. Knowing it here spares every ordinary start the import of Alembic.
SCHEMA = "0002"
MIGRATIONS = Path(__file__).parents[1] / "migrations"


def format_of(connection: Connection) -> str:
    return str(connection.scalar(text("SELECT version_num FROM alembic_version")))


def upgrade(connection: Connection, revision: str) -> None:
    from alembic import command
    from alembic.config import Config

    config = Config()
    config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
    config.attributes["connection"] = connection
    command.upgrade(config, revision)
