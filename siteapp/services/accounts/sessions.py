"""Signing in and out."""

import secrets
import unicodedata
from datetime import timedelta
from functools import cache

from argon2 import PasswordHasher
from argon2.exceptions import InvalidHashError, VerificationError
from sqlmodel import Session

from siteapp.model.errors import NotAllowedError, TooManyTriesError
from siteapp.model.people import User, read_password
from siteapp.model.text import search_key
from siteapp.services.site import Site
from siteapp.store import accounts
from siteapp.store.tables import AttemptRow

HASHER = PasswordHasher()
SESSION_LIFE = timedelta(days=30)
_WINDOW = timedelta(minutes=15)
# The most failed sign-ins allowed in that window. The first limit is low, and the others high
# enough that a stranger on one address cannot lock a crew out.
_PER_NAME_AND_ADDRESS, _PER_ADDRESS, _PER_NAME = 5, 30, 50
_NO_MATCH = "That name and password do not match."


@cache
def _nobody() -> str:
    """A dummy hash to check for an unknown name, so that it takes as long as a known one."""
    return HASHER.hash(secrets.token_hex())


def _bytes(password: str) -> bytes:
    """The password in one Unicode form, since keyboards differ in whether ó is one character."""
    return unicodedata.normalize("NFKC", password[:1000]).encode(errors="replace")


def hash_password(password: str) -> str:
    return HASHER.hash(_bytes(read_password(password)))


def open_session(site: Site, session: Session, key: str) -> str:
    return accounts.issue(session, "session", key, site.clock.now(), SESSION_LIFE)


def sign_in(site: Site, name: str, password: str, address: str) -> str:
    """Checks the password, and gives a new session's token. `address` is the caller's IP
    address."""
    key, now = search_key(name[:200]), site.clock.now()
    with site.database.write() as session:
        tried = accounts.attempts(session, now - _WINDOW)
        named = [attempt for attempt in tried if attempt.account == key]
        if (
            sum(attempt.address == address for attempt in named) >= _PER_NAME_AND_ADDRESS
            or sum(attempt.address == address for attempt in tried) >= _PER_ADDRESS
            or len(named) >= _PER_NAME
        ):
            raise TooManyTriesError("Too many wrong tries. Wait 15 minutes, or ask a supervisor.")
        # Counted before the check, so that guesses sent side by side all count.
        session.add(AttemptRow(id=secrets.token_hex(8), account=key, address=address, at=now))
        row = accounts.account(session, key)
        hashed = row.password if row else None
    try:
        HASHER.verify(hashed or _nobody(), _bytes(password))
    except (VerificationError, InvalidHashError):
        raise NotAllowedError(_NO_MATCH) from None
    with site.database.write() as session:
        # The check is slow, and the account may have been removed or reset in the meantime.
        if (row := accounts.account(session, key)) is None or row.password != hashed:
            raise NotAllowedError(_NO_MATCH)
        accounts.forget_attempts(session, key, address)
        return open_session(site, session, key)


def user_of(site: Site, token: str) -> User | None:
    with site.database.read() as session:
        row = accounts.token_row(session, "session", token, site.clock.now())
        return accounts.user_named(session, row.account) if row and row.account else None


def sign_out(site: Site, token: str) -> None:
    with site.database.write() as session:
        if row := accounts.token_row(session, "session", token, site.clock.now()):
            session.delete(row)
