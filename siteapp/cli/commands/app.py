"""Opening the app, on the user's log or on the sample project."""

from argparse import Namespace
from pathlib import Path
from tempfile import TemporaryDirectory

from siteapp.screens.app import SiteApp
from siteapp.services.site import Site


def run(site: Site, _arguments: Namespace) -> int:
    app = SiteApp(site)
    app.run()
    return app.return_code or 0


def demo(_site: Site, arguments: Namespace) -> int:
    from siteapp.services.demo import demo_site

    with TemporaryDirectory(prefix="siteapp-demo-") as folder:
        site = demo_site(Path(folder))
        try:
            return run(site, arguments)
        finally:
            site.close()
