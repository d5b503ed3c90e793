"""Who may use the server: inviting people, taking up an invitation, and removing them."""

from dataclasses import dataclass
from datetime import timedelta

from sqlmodel import Session

from siteapp.model.errors import InputError, NotFoundError
from siteapp.model.fields import FIELDS
from siteapp.model.people import SUPERVISOR, read_role
from siteapp.model.text import quoted, search_key
from siteapp.services.accounts.sessions import hash_password, open_session
from siteapp.services.site import Site
from siteapp.store import accounts
from siteapp.store.tables import AccountRow

INVITATION_LIFE = timedelta(days=3)
_SPENT = "This link has been used, or is too old. Ask a supervisor for a new one."


@dataclass(frozen=True, slots=True)
class Account:
    name: str
    role: str
    joined: bool


def _read_name(value: object) -> str:
    try:
        name = str(FIELDS["installer"].reader(value))
    except InputError as error:
        raise InputError(f"name: {error}") from None
    if search_key(name) == "siteapp":
        raise InputError("name: the app's own entries go by that name.")
    return name


def people(site: Site) -> list[Account]:
    site.require_supervisor("see the accounts")
    with site.database.read() as session:
        return [Account(a.name, a.role, bool(a.password)) for a in accounts.accounts(session)]


def first_invitation(site: Site) -> str | None:
    """The token that creates the first supervisor. None once there is one."""
    site.require_supervisor("invite people")
    with site.database.write() as session:
        if accounts.supervisors(session):
            return None
        return accounts.issue(session, "invitation", None, site.clock.now(), INVITATION_LIFE)


def invite(site: Site, name: object, role: object = None) -> str:
    """Gives a one-time invitation token. For a name that has an account, it sets a new password."""
    site.require_supervisor("invite people")
    with site.database.write() as session:
        key = _put(session, _read_name(name), role).key
        accounts.revoke(session, key, "invitation")
        return accounts.issue(session, "invitation", key, site.clock.now(), INVITATION_LIFE)


def add(site: Site, name: object, role: object, password: str) -> None:
    site.require_supervisor("add people")
    hashed = hash_password(password)
    with site.database.write() as session:
        _set_password(session, _put(session, _read_name(name), role), hashed)


def remove(site: Site, name: str) -> None:
    """Removes an account, and signs its user out everywhere. Their entries keep their name."""
    site.require_supervisor("remove people")
    with site.database.write() as session:
        row = accounts.account(session, name)
        if row is None or row.removed:
            raise NotFoundError(f"There is no account {quoted(name)}.")
        if site.user:
            _require_another_supervisor(session, row)
        row.removed, row.password = True, None
        accounts.revoke(session, row.key)


def invited(site: Site, token: str) -> Account:
    """Whom a token invites. The first supervisor has no name yet."""
    with site.database.read() as session:
        row = _invited(site, session, token)
        return Account(row.name, row.role, False) if row else Account("", SUPERVISOR, False)


def join(site: Site, token: str, name: object, password: str) -> str:
    """Spends the invitation, and gives a session's token."""
    invited(site, token)  # before the costly hash
    hashed = hash_password(password)
    with site.database.write() as session:
        row = _invited(site, session, token) or _put(session, _read_name(name), SUPERVISOR)
        _set_password(session, row, hashed)
        return open_session(site, session, row.key)


def _invited(site: Site, session: Session, token: str) -> AccountRow | None:
    found = accounts.token_row(session, "invitation", token, site.clock.now())
    if found is None or (found.account is None and accounts.supervisors(session)):
        raise NotFoundError(_SPENT)
    return accounts.account(session, found.account) if found.account else None


def _put(session: Session, name: str, role: object) -> AccountRow:
    row = accounts.account(session, name)
    if row is None:
        row = AccountRow(key=search_key(name), name=name, role="", password=None, removed=True)
    usual = "installer" if row.removed else row.role
    wanted = str(read_role(role or usual))
    if wanted != SUPERVISOR:
        _require_another_supervisor(session, row)
    row.role, row.removed = wanted, False
    session.add(row)
    return row


def _set_password(session: Session, row: AccountRow, hashed: str) -> None:
    row.password = hashed
    accounts.revoke(session, row.key, "session", "invitation")
    accounts.forget_attempts(session, row.key)
    if row.role == SUPERVISOR:
        accounts.revoke(session, None)


def _require_another_supervisor(session: Session, row: AccountRow) -> None:
    if accounts.supervisors(session) == [row.key]:
        raise InputError(f"{row.name} is the only supervisor. Invite another first.")
