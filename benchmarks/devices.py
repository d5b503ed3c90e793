"""Many devices sync at once with a real office on loopback, which must hold each event once.

    python benchmarks/devices.py [DEVICES] [--postgres] [--servers N]

Each device is a thread with its own SQLite file and token. It sends two records and a photo, and
takes in what the others have sent by then. No sync is begun twice, and each that fails is counted.
--postgres makes a throwaway database on the server SITEAPP_TEST_POSTGRES.
"""

import argparse
import json
import shutil
import sys
import tempfile
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from office_rig import events, new_log, office_process
from site_rig import UH_300, Job, logged
from web.web_support import picture

from siteapp.model.errors import SiteError
from siteapp.services import backups
from siteapp.services.site import Site
from siteapp.services.sync import office, sync_client
from siteapp.services.work import photos


def device(folder: Path, number: int, blank: Site) -> Site:
    folder.mkdir()
    site = Site(str(shutil.copy(blank.location, folder)), folder)
    site.catalog = blank.catalog
    site.change_settings({"installer": f"Crew {number}"})
    logged(site, f"P{number}", **UH_300)
    job = Job(site, mark=f"R{number}").usual()
    photos.attach(site, job.id, [job.anchor(1)], "Hole", picture(size=(400, 200 + number)))
    return site


def measure(devices: int = 100, postgres: bool = False, servers: int = 1) -> dict[str, float]:
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="siteapp-devices-")))
        location = stack.enter_context(new_log(folder / "office", postgres))
        site = stack.enter_context(closing(Site(location, folder / "office")))
        with closing(Site(str(folder / "blank.sqlite"), folder)) as blank:
            blank.now()  # Copies of one new file spare each device its migration.
        crews = [
            stack.enter_context(closing(device(folder / str(number), number, blank)))
            for number in range(devices)
        ]
        tokens = [office.enrol(site, crew.name) for crew in crews]
        written = Counter(event for crew in crews for event in events(crew))
        addresses = [stack.enter_context(office_process(site)) for _ in range(servers)]
        together = threading.Barrier(devices)

        def failed(number: int) -> bool:
            together.wait()
            try:
                sync_client.sync(crews[number], addresses[number % servers], tokens[number])
            except SiteError as error:
                print(error, file=sys.stderr)
                return True
            return False

        start = time.monotonic()
        with ThreadPoolExecutor(devices) as pool:
            failures = sum(pool.map(failed, range(devices)))
        seconds = time.monotonic() - start
        held, found = Counter(events(site)), backups.verify(site)
        return {
            "devices": devices,
            "events": written.total(),
            "received": sum(len(events(crew)) for crew in crews) - written.total(),
            "lost": (written - held).total() + found.photos_awaited,
            "doubled": (held - written).total(),
            "failed": failures,
            "damaged": len(found.problems),
            "seconds": round(seconds, 1),
        }


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("devices", nargs="?", type=int, default=100, metavar="DEVICES")
    parser.add_argument("--postgres", action="store_true")
    parser.add_argument("--servers", type=int, default=1, help="processes on the one database")
    print(json.dumps(result := measure(**vars(parser.parse_args()))))
    sys.exit(any(result[fault] for fault in ("lost", "doubled", "failed", "damaged")))
