import base64
import hashlib
import re
from urllib.parse import quote

import pytest
from site_rig import UH_300, Job
from web.web_support import JSON, send, tap_on
from web_rig import PASSWORD, client, served

PROXY = "https://anchors.example.org"


async def test_a_token_serves_only_its_own_session(site):
    job = Job(site).until("drill")
    async with served(site) as address, client(address, "installer") as crew:
        async with client(address, "installer") as other:
            for token in ("", "ż", other.csrf):
                assert (await send(crew, job, tap_on(job, csrf=token))).status == 403
        assert job.step.key == "drill"
        assert (await send(crew, job, tap_on(job))).status == 200
    assert job.step.key != "drill"


async def test_only_the_servers_own_origin_is_taken(site):
    async with served(site) as address, client(address, "supervisor") as office:
        others = ("null", address + "0", address.replace("http", "https"), address + ".example")
        for origin in others:
            reply = await office.post("/people/invite", {"Origin": origin}, name="Crew C")
            assert reply.status == 403
        assert (await office.post("/people/invite", {"Origin": address}, name="C")).status == 200


async def test_the_cookie_is_safe_and_changes_on_signing_in(site):
    async with served(site) as address, client(address) as visitor:
        (guest,) = (cookie.value for cookie in visitor.session.cookie_jar)
        cookie = (await visitor.sign_in("Crew B")).cookies["siteapp"]
    assert (cookie["httponly"], cookie["samesite"], cookie["path"]) == (True, "Lax", "/")
    assert cookie.value != guest
    assert cookie.value.encode() not in (site.folder / "siteapp.sqlite").read_bytes()


async def test_an_emptied_cookie_does_not_bar_signing_in(site):
    async with served(site) as address, client(address) as visitor:
        visitor.session.cookie_jar.clear()
        reply = await visitor.ask("GET", "/sign-in", headers={"Cookie": "siteapp="})
    assert reply.cookies["siteapp"].value


async def test_behind_a_proxy_its_address_is_the_origin_and_the_cookie_is_secure(site):
    async with served(site, proxy=PROXY) as address, client(address) as visitor:
        cookie = (await visitor.get("/sign-in")).cookies["__Host-siteapp"]
        assert cookie["secure"]
        for origin, status in ((address, 403), (PROXY, 303)):
            headers = {"Origin": origin, "Cookie": f"__Host-siteapp={cookie.value}"}
            reply = await visitor.post("/sign-in", headers, name="Crew B", password=PASSWORD)
            assert reply.status == status


async def test_the_policy_allows_the_pages_style_and_no_script_of_a_pages_own(site):
    async with served(site) as address, client(address, "installer") as crew:
        reply = await crew.get("/")
    style = re.search("<style>(.*)</style>", reply.page, re.S)[1]
    digest = base64.b64encode(hashlib.sha256(style.encode()).digest()).decode()
    policy = set(reply.headers["Content-Security-Policy"].split("; "))
    assert policy > {f"style-src 'sha256-{digest}'", "script-src 'self'", "frame-ancestors 'none'"}
    assert reply.headers["Cache-Control"] == "no-store"
    assert reply.headers["X-Content-Type-Options"] == "nosniff"


async def test_a_request_that_is_too_large_is_refused_with_or_without_a_length(site):
    async def chunks():
        for _ in range(12):
            yield b"x" * 10_000

    async with served(site) as address, client(address) as visitor:
        for body in (b"x" * 120_000, chunks()):
            reply = await visitor.ask("POST", "/sign-in", data=body)
            assert (reply.status, "100 kB" in reply.page) == (413, True)


async def test_damaged_requests_are_explained(site):
    cases = [
        ("/install", "multipart/form-data", b"x"),
        ("/install", "multipart/form-data; boundary=b", b"--b\r\nnothing"),
        ("/install", "multipart/form-data; boundary=b", b"--b\r\n\r\nx\r\n--b--\r\n"),
        ("/install", "application/x-www-form-urlencoded; charset=none", b"a=b"),
        ("/install", "application/x-www-form-urlencoded", b"a=\xff"),
        ("/api/v1/plan", "application/json", b"[" * 50_000),
        ("/api/v1/plan", "application/json", b'{"embedment": NaN}'),
    ]
    async with served(site) as address, client(address, "installer") as crew:
        for path, kind, body in cases:
            headers = JSON | {"Content-Type": kind, "X-CSRF-Token": crew.csrf}
            reply = await crew.ask("POST", path, data=body, headers=headers)
            assert (reply.status, (await reply.json())["ok"]) == (400, False), (kind, body[:20])
        for path in ("/records.pdf", "/tags.pdf?layout=x", "/check.pdf", "/records?status=x"):
            assert (await crew.ask("GET", path)).status in (400, 404), path


@pytest.mark.parametrize(
    "wanted", ["//other.example", "https://other.example", "/\\other.example", "/\t/x", "/\r\nA: b"]
)
async def test_signing_in_leads_to_no_other_site(site, wanted):
    async with served(site) as address, client(address) as visitor:
        reply = await visitor.sign_in("Crew B", path=f"/sign-in?next={quote(wanted, safe='')}")
    assert (reply.status, reply.headers["Location"]) == (303, "/")


async def test_signing_in_leads_to_the_page_that_was_wanted(site):
    async with served(site) as address, client(address) as visitor:
        form = (await visitor.get("/records", words="B14", status="curing")).headers["Location"]
        reply = await visitor.sign_in("Crew B", path=form)
    assert reply.headers["Location"] == "/records?words=B14&status=curing"


async def test_the_json_is_that_of_the_commands(site, command):
    job = Job(site).until()
    async with served(site) as address, client(address, "installer") as crew:
        me = await (await crew.get("/api/v1/me")).json()
        assert (me["name"], me["role"]) == ("Crew B", "installer")
        for name in ("plan", "check"):
            headers = {"X-CSRF-Token": me["csrf"]}
            reply = await crew.ask("POST", f"/api/v1/{name}", json=UH_300, headers=headers)
            assert await reply.json() == command(name, "--json", **UH_300)[1]
        (listed,) = await (await crew.get("/api/v1/anchors", status="curing")).json()
        one = await (await crew.get(f"/api/v1/anchors/{listed['id']}")).json()
    assert (one["digest"], bool(one["events"])) == (job.record().digest, True)
