"""`accept`, `reject`, `release`, `hold`, `note`, `inspect`, `correct`, `withdraw` and `proof`."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace

from siteapp.cli.flags import add_by, add_filters, sign
from siteapp.cli.output import NO, YES, print_json, print_sections
from siteapp.model.batches import batch_sought
from siteapp.model.errors import InputError, NotFoundError
from siteapp.model.ids import read_id
from siteapp.model.search import Search
from siteapp.model.text import printable, quoted, search_key
from siteapp.services import records
from siteapp.services.review import proofs, reviews
from siteapp.services.review.reviews import all_that_match
from siteapp.services.schedule.projects import project_named
from siteapp.services.site import Site
from siteapp.workflows.review.proof_tests import TEST_FIELDS, rule_in_words
from siteapp.workflows.wording.plan_text import Line

_FILTERS = ("mark", "location", "status", "batch", "flag")


def _add_choice(command: ArgumentParser) -> None:
    """The flags that say which anchors an act is about, and who does it."""
    command.add_argument(
        "ids", nargs="*", metavar="ID", help="ids or tag texts; else --project and a filter"
    )
    add_filters(command)
    add_by(command)


def _filters(arguments: Namespace) -> dict[str, str]:
    given = {name: value for name in _FILTERS if (value := getattr(arguments, name)) is not None}
    # An unset shell variable must not widen an act to the whole project.
    if blank := [name for name, value in given.items() if not search_key(value)]:
        raise InputError(f"--{blank[0]} is empty.")
    if "batch" in given:
        given["batch"] = batch_sought(given["batch"])
    return given


def _whole_batch(arguments: Namespace) -> str | None:
    """The batch, if nothing but a project narrows it."""
    filters = _filters(arguments)
    return filters["batch"] if list(filters) == ["batch"] and not arguments.ids else None


def _chosen(
    site: Site, arguments: Namespace, status: str | None = None, lifts_holds: bool = False
) -> list[str]:
    """The anchors that are named, or that match. `status` applies where the user names none."""
    sign(site, arguments)
    filters, project = _filters(arguments), arguments.project
    if arguments.ids:
        if filters:
            raise InputError(f"Give either ids or --{next(iter(filters))}.")
        anchors = [read_id(text) for text in arguments.ids]
        for record in records.with_ids(site, anchors) if project else ():
            if search_key(record.project) != search_key(project):
                raise NotFoundError(f"{record.id} belongs to another project, {record.project}.")
        return anchors
    if not (project and filters):
        flags = ", ".join(f"--{name}" for name in _FILTERS)
        raise InputError(f"Give ids, or --project with at least one of {flags}.")
    wanted = replace(Search(project_named(site, project).name, status), **filters)  # type: ignore[arg-type]
    if not records.count(site, wanted):
        raise NotFoundError(f"No {wanted.status + ' ' if wanted.status else ''}anchor matches.")
    if lifts_holds:
        return [summary.id for summary in all_that_match(site, wanted)]
    return list(records.ids(site, wanted))


def _done(arguments: Namespace, verb: str, count: int, outcome: str = "") -> int:
    """Prints how many anchors an act changed, and gives the exit status. `outcome` is added for an
    act on a batch, which has an effect even where no anchor changes."""
    counted = f"{verb}: {count} anchor{'s' * (count != 1)}."
    if arguments.json:
        print_json({"ok": True, "changed": count})
    elif outcome:
        print(counted, outcome)
    else:
        print(counted if count else "Nothing to do.")
    return YES


def accept_flags(command: ArgumentParser) -> None:
    _add_choice(command)
    command.add_argument("--reason", help="releases any hold as well")


def accept(site: Site, arguments: Namespace) -> int:
    anchors = _chosen(site, arguments, "cured", lifts_holds=True)
    return _done(arguments, "Accepted", reviews.accept(site, anchors, arguments.reason))


def reject_flags(command: ArgumentParser) -> None:
    _add_choice(command)
    command.add_argument("--reason", required=True)


def reject(site: Site, arguments: Namespace) -> int:
    anchors = _chosen(site, arguments)
    return _done(arguments, "Rejected", reviews.reject(site, anchors, arguments.reason))


def release_flags(command: ArgumentParser) -> None:
    _add_choice(command)
    command.add_argument("--reason", required=True)


def release(site: Site, arguments: Namespace) -> int:
    """Releases the chosen anchors. For a whole batch it lifts the recall, and no other hold."""
    if batch := _whole_batch(arguments):
        sign(site, arguments)
        project = arguments.project and project_named(site, arguments.project).name
        freed = reviews.release_batch(site, batch, arguments.reason, project)
        words = (
            f"Batch {printable(batch)} is not recalled now. Other holds stay: to release those "
            "too, add --status on_hold."
        )
        return _done(arguments, "Recall lifted", freed, words)
    anchors = _chosen(site, arguments, lifts_holds=True)
    return _done(arguments, "Released", reviews.release(site, anchors, arguments.reason))


def hold_flags(command: ArgumentParser) -> None:
    _add_choice(command)
    command.add_argument("--reason", required=True)


def hold(site: Site, arguments: Namespace) -> int:
    if batch := _whole_batch(arguments):
        sign(site, arguments)
        project = arguments.project and project_named(site, arguments.project).name
        held = reviews.hold_batch(site, batch, arguments.reason, project)
        words = f"Batch {printable(batch)} is recalled. Anchors that get it later are held too."
        return _done(arguments, "Put on hold", held, words)
    anchors = _chosen(site, arguments)
    return _done(arguments, "Put on hold", reviews.hold(site, anchors, arguments.reason))


def note_flags(command: ArgumentParser) -> None:
    _add_choice(command)
    command.add_argument("--text", required=True)
    readers = ("supervisor", "installer", "nobody")
    command.add_argument("--to", choices=readers, default=readers[0], help="whom it waits for")


def note(site: Site, arguments: Namespace) -> int:
    anchors, to = _chosen(site, arguments), None if arguments.to == "nobody" else arguments.to
    return _done(arguments, "Noted", reviews.note(site, anchors, arguments.text, to))


def inspect_flags(command: ArgumentParser) -> None:
    _add_choice(command)
    command.add_argument("--finding", required=True)
    command.add_argument("--defect", action="store_true", help="puts the anchor on hold")


def inspect(site: Site, arguments: Namespace) -> int:
    anchors, sound = _chosen(site, arguments), not arguments.defect
    return _done(arguments, "Inspected", reviews.inspect(site, anchors, arguments.finding, sound))


def correct_flags(command: ArgumentParser) -> None:
    _add_choice(command)
    command.add_argument("--set", action="append", required=True, metavar="FIELD=VALUE")
    command.add_argument("--reason", required=True)


def correct(site: Site, arguments: Namespace) -> int:
    typed: dict[str, str] = {}
    for change in arguments.set:
        name, _, value = change.partition("=")
        if not value.strip():
            raise InputError(f"{quoted(change)} is not FIELD=VALUE, such as batch=L2211.")
        if typed.setdefault(name, value) != value:
            raise InputError(f"{quoted(name)} is given twice.")
    anchors = _chosen(site, arguments)
    return _done(arguments, "Corrected", reviews.correct(site, anchors, typed, arguments.reason))


def withdraw_flags(command: ArgumentParser) -> None:
    command.add_argument("event", metavar="EVENT_ID", help="as `siteapp show` lists it")
    command.add_argument("--reason", required=True)
    add_by(command)


def withdraw(site: Site, arguments: Namespace) -> int:
    sign(site, arguments)
    event = reviews.withdraw(site, arguments.event, arguments.reason)
    if arguments.json:
        print_json({"ok": True, "withdrawn": event.id})
    else:
        print(f"Withdrawn: “{event.says}”. It stays in the history, and no longer counts.")
    return YES


def proof_flags(command: ArgumentParser) -> None:
    command.add_argument("id", nargs="*", metavar="ID", help="alone, it shows the test load")
    command.add_argument("--project", help="show this project's lots")
    command.add_argument("--draw", action="store_true", help="draw what the samples lack")
    command.add_argument("--load", metavar="X", help="the load applied, in kN")
    command.add_argument("--hold", metavar="X", help="how long it was held, in s")
    command.add_argument("--movement", metavar="X", help="in mm")
    command.add_argument("--gauge", metavar="X", help="which gauge was used")
    command.add_argument("--result", metavar="X", help="pass or fail")
    add_by(command)


def proof(site: Site, arguments: Namespace) -> int:
    sign(site, arguments)
    typed = {name: v for name in TEST_FIELDS if (v := getattr(arguments, name)) is not None}
    if arguments.project and not (arguments.id or typed):
        return _lots(site, arguments)
    if not arguments.id or arguments.project or arguments.draw:
        raise InputError("Give either --project [--draw], or an anchor's id and any result.")
    anchor = read_id(" ".join(arguments.id))
    if typed:
        result = proofs.record_test(site, anchor, typed).to_json()
        result["ok"] = result["result"] == "pass" and result["counts"]
    else:
        wanted = proofs.load_for(site, anchor)
        warnings = [warning.to_json() for warning in wanted.warnings()]
        result = {"ok": True, "load": wanted.load, "says": wanted.words, "warnings": warnings}
    if arguments.json:
        print_json(result)
    else:
        print(result["says"])
        for warning in result["warnings"]:
            print(f"WARNING: {warning['message']} [{warning['source']}]")
        if result.get("drawn"):
            print("Drawn as well: " + ", ".join(result["drawn"]))
    return YES if result["ok"] else NO


def _lots(site: Site, arguments: Namespace) -> int:
    project = project_named(site, arguments.project)
    drawn = [summary.id for summary in proofs.draw(site, project.name)] if arguments.draw else []
    lots, rule = proofs.lots(site, project.name), rule_in_words(project)
    if arguments.json:
        print_json({"ok": True, "rule": rule, "drawn": drawn, "lots": [x.to_json() for x in lots]})
        return YES
    sections = [("Rule", [Line("", rule)])]
    for lot in lots:
        sample = [Line(c.id, f"{c.label}: {c.proof}") for c in lot.with_proof("due", "failed")]
        sections.append((lot.name, [Line("Sample", lot.standing), *sample]))
    news = f" Drawn now: {len(drawn)}." if arguments.draw else ""
    print_sections(
        f"Proof tests of {project.name}.{news if lots else ' Nothing is set.'}", sections
    )
    return YES
