"""Alembic runs this on the connection that store.database hands it."""

from alembic import context

from siteapp.store.tables import Table

context.configure(
    connection=context.config.attributes["connection"],
    target_metadata=Table.metadata,
    transactional_ddl=True,
)
with context.begin_transaction():
    context.run_migrations()
