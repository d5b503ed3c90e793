import re
import unicodedata

import pytest
from site_rig import Job
from web.web_support import send, tap_on
from web_rig import PASSWORD, client, served

from siteapp.model.errors import InputError, NotAllowedError, NotFoundError, TooManyTriesError
from siteapp.model.people import User
from siteapp.services.accounts import accounts, sessions
from siteapp.services.schedule import projects
from siteapp.store.accounts import account

OTHER = "another few words"


def stored_password(site, name):
    with site.database.read() as session:
        return account(session, name).password


def fail(site, name, address):
    with pytest.raises(NotAllowedError, match="do not match"):
        sessions.sign_in(site, name, "wrong", address)


def test_passwords_are_argon2id_at_real_cost(site):
    accounts.add(site, "Crew B", None, PASSWORD)
    hashed = stored_password(site, "Crew B")
    memory, passes = map(int, re.match(r"\$argon2id\$v=19\$m=(\d+),t=(\d+)", hashed).groups())
    assert memory >= 65536 and passes >= 3
    token = sessions.sign_in(site, "crew  b", PASSWORD, "a")
    assert sessions.user_of(site, token) == User("Crew B", "installer")


def test_a_password_is_the_same_from_any_keyboard(site):
    accounts.add(site, "Crew B", None, "żółta zaprawa")
    assert sessions.sign_in(site, "Crew B", unicodedata.normalize("NFD", "żółta zaprawa"), "a")


async def test_wrong_tries_are_throttled_for_a_while(site, time):
    async with served(site) as address, client(address) as visitor:
        statuses = [(await visitor.sign_in("Crew B", "wrong")).status for _ in range(6)]
        assert statuses == [403] * 5 + [429]
        headers = {"X-Forwarded-For": "198.51.100.7"}  # believed only behind a proxy
        reply = await visitor.post("/sign-in", headers, name="Crew B", password=PASSWORD)
        assert reply.status == 429
        assert sessions.sign_in(site, "Crew B", PASSWORD, "another phone")
        time.passes(minutes=16)
        assert (await visitor.sign_in("Crew B")).status == 303


async def test_one_ipv6_subscriber_is_one_address(site):
    async with served(site, proxy="http://anchors.example.org") as address, client(address) as one:
        for number in range(6):
            headers = {"X-Forwarded-For": f"198.51.100.{number}, 2001:db8::{number}"}
            reply = await one.post("/sign-in", headers, name="Crew B", password="wrong")
    assert reply.status == 429


@pytest.mark.parametrize(("name", "address", "most"), [("N{}", "a", 30), ("Crew B", "a{}", 50)])
def test_many_names_from_one_address_and_one_name_from_many(site, name, address, most):
    for number in range(most):
        fail(site, name.format(number), address.format(number))
    with pytest.raises(TooManyTriesError):
        sessions.sign_in(site, name.format(most), PASSWORD, address.format(most))


def test_someone_removed_while_signing_in_gets_no_session(site, monkeypatch):
    accounts.add(site, "Crew B", None, PASSWORD)
    monkeypatch.setattr(type(sessions.HASHER), "verify", lambda *_: accounts.remove(site, "Crew B"))
    with pytest.raises(NotAllowedError):
        sessions.sign_in(site, "Crew B", PASSWORD, "a")


def test_the_first_link_makes_one_supervisor(site):
    earlier, token = accounts.first_invitation(site), accounts.first_invitation(site)
    for name, password in (("Office", "short"), ("", PASSWORD), ("SiteApp", PASSWORD)):
        with pytest.raises(InputError):
            accounts.join(site, token, name, password)
    session = accounts.join(site, token, "Office", PASSWORD)
    assert sessions.user_of(site, session) == User("Office", "supervisor")
    assert accounts.first_invitation(site) is None
    for spent in (token, earlier, session):
        with pytest.raises(NotFoundError):
            accounts.join(site, spent, "Another", PASSWORD)


async def test_an_invitation_fixes_the_name_and_the_role_and_works_once(site):
    async with served(site) as address, client(address, "supervisor") as office:
        reply = await office.post("/people/invite", name="Crew C", role="installer")
        path = re.search(f"{address}(/join/[\\w-]+)", reply.page)[1]
        async with client(address) as new:
            assert (await new.post(path, password="short")).status == 400
            await new.post(path, name="Site office", role="supervisor", password=OTHER)
            me = await (await new.get("/api/v1/me")).json()
            assert (me["name"], me["role"]) == ("Crew C", "installer")
            assert (await new.get(path)).status == 404


def test_invitations_and_sessions_run_out(site, time):
    accounts.add(site, "Crew B", None, PASSWORD)
    session, token = sessions.sign_in(site, "Crew B", PASSWORD, "a"), accounts.invite(site, "C")
    assert sessions.user_of(site, token) is None
    time.passes(days=3)
    with pytest.raises(NotFoundError):
        accounts.invited(site, token)
    assert sessions.user_of(site, session)
    time.passes(days=27)
    assert sessions.user_of(site, session) is None


def test_a_new_password_ends_the_old_one_and_its_sessions(site):
    accounts.add(site, "Crew B", None, PASSWORD)
    session = sessions.sign_in(site, "Crew B", PASSWORD, "a")
    accounts.join(site, accounts.invite(site, "crew b"), "", OTHER)
    assert sessions.user_of(site, session) is None
    fail(site, "Crew B", "a")


async def test_removal_signs_out_at_once_and_the_entries_keep_their_name(site):
    job = Job(site).until("drill")
    async with served(site) as address, client(address, "supervisor") as office:
        async with client(address, "installer") as crew:
            await send(crew, job, tap_on(job))
            assert (await office.post("/people/remove", name="Crew B")).status == 303
            assert (await send(crew, job, tap_on(job))).status == 401
            await office.post("/people/invite", name="Crew B")
            assert (await send(crew, job, tap_on(job))).status == 401
            assert (await crew.sign_in("Crew B")).status == 403
        assert "only supervisor" in (await office.post("/people/remove", name="Site office")).page
        await office.post("/sign-out")
        assert (await office.get("/people")).status == 303
    assert job.record().events[-1].who == "Crew B"


def test_roles_hold_in_the_services(site):
    job = Job(site).until("drill")
    accounts.add(site, "Crew B", None, PASSWORD)
    crew = site.as_user(User("Crew B", "installer"))
    acts = [
        (accounts.people,),
        (accounts.first_invitation,),
        (accounts.invite, "Crew B", "supervisor"),
        (accounts.add, "Crew C", None, PASSWORD),
        (accounts.remove, "Crew B"),
        (projects.configure, "Depot", {"public": "no"}),
    ]
    for act, *given in acts:
        with pytest.raises(NotAllowedError, match="Only a supervisor"):
            act(crew, *given)
    accounts.remove(site, "Crew B")
    with pytest.raises(NotAllowedError, match="Sign in again"):
        Job(crew, run=job.id).usual()
