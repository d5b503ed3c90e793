"""The app behind /terminal. The server starts it, and says in the environment for whom."""

import json
import os
import sys

from siteapp.cli.output import NO, complain
from siteapp.model.errors import SiteError
from siteapp.model.people import User
from siteapp.services.site import Site


def signed_in(site: Site, user: User) -> Site:
    """The site as that user, with messages that name none of the server's files. Raises
    NotAllowedError unless the log has that user, in that role."""
    site = site.as_user(user)
    site.require_account()
    site.database.name = "on the server"
    if site.catalog.problems:
        site.catalog.problems = ["a product file. `siteapp products` on the server says why."]
    return site


def main() -> int:
    try:
        visit = json.loads(os.environ["SITEAPP_VISIT"])
        user = User(str(visit["name"]), str(visit["role"]))
    except (KeyError, TypeError, ValueError):
        # A site without a user is its owner's, who may do anything.
        complain("This is started by `siteapp serve`, for someone who has signed in.")
        return NO
    try:
        site = signed_in(Site(), user)
    except SiteError as error:
        complain(str(error))
        return NO
    from siteapp.screens.served import ServedApp

    app = ServedApp(site, visit.get("run"), visit.get("theme"))
    try:
        app.run()
    finally:
        site.close()
    return app.return_code or 0


if __name__ == "__main__":
    sys.exit(main())
