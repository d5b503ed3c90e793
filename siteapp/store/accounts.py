"""Accounts, their tokens, and sign-ins that failed."""

import hashlib
import secrets
from datetime import datetime, timedelta

from sqlmodel import Session, col, delete, select

from siteapp.model.people import SUPERVISOR, User
from siteapp.model.text import search_key
from siteapp.store.tables import AccountRow, AttemptRow, TokenRow


def _hashed(token: str) -> str:
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()


def account(session: Session, name: str) -> AccountRow | None:
    return session.get(AccountRow, search_key(name))


def user_named(session: Session, name: str) -> User | None:
    row = account(session, name)
    return User(row.name, row.role) if row and not row.removed else None


def accounts(session: Session) -> list[AccountRow]:
    query = select(AccountRow).where(col(AccountRow.removed).is_(False))
    return list(session.exec(query.order_by(AccountRow.key)))


def supervisors(session: Session) -> list[str]:
    """The account keys of the supervisors who have a password, and so can sign in."""
    return [row.key for row in accounts(session) if row.role == SUPERVISOR and row.password]


def issue(
    session: Session, kind: str, key: str | None, now: datetime, life: timedelta, token: str = ""
) -> str:
    """Stores the hash of a token, random unless given, and gives the token. It also deletes the
    tokens that have expired."""
    session.exec(delete(TokenRow).where(col(TokenRow.expires_at) < now))
    token = token or secrets.token_urlsafe(24)
    session.add(TokenRow(hash=_hashed(token), kind=kind, account=key, expires_at=now + life))
    return token


def token_row(session: Session, kind: str, token: str, now: datetime) -> TokenRow | None:
    row = session.get(TokenRow, _hashed(token))
    return row if row and row.kind == kind and now < row.expires_at else None


def revoke(session: Session, key: str | None, *kinds: str) -> None:
    query = delete(TokenRow).where(col(TokenRow.account) == key)
    session.exec(query.where(col(TokenRow.kind).in_(kinds)) if kinds else query)


def attempts(session: Session, since: datetime) -> list[AttemptRow]:
    """The failed sign-ins since that time. Older ones are deleted."""
    session.exec(delete(AttemptRow).where(col(AttemptRow.at) < since))
    return list(session.exec(select(AttemptRow)))


def forget_attempts(session: Session, key: str, address: str | None = None) -> None:
    query = delete(AttemptRow).where(col(AttemptRow.account) == key)
    session.exec(query.where(col(AttemptRow.address) == address) if address else query)
