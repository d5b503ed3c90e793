"""A PostgreSQL connection that gives up on a server that has stopped answering.

The server's own time-outs do not run while it is frozen, and TCP's do not notice, because its
operating system still answers. So the limit has to be kept on this side.
"""

import time
from typing import Any, TypeVar

import psycopg
from psycopg.abc import PQGen

# A statement may first wait 30 s for a lock. The pool's test of an idle connection does no work.
STATEMENT_SECONDS, PING_SECONDS = 60.0, 3.0
Result = TypeVar("Result")


class LimitedConnection(psycopg.Connection[Any]):
    def wait(self, gen: PQGen[Result], *more: Any, **options: Any) -> Result:
        # Only the pool's test runs outside a transaction.
        seconds = PING_SECONDS if self.autocommit else STATEMENT_SECONDS
        try:
            return super().wait(_limited(gen, seconds), *more, **options)
        except TimeoutError:
            self.close()
            raise psycopg.OperationalError(f"no answer for {seconds:g} s") from None


def _limited(steps: PQGen[Result], seconds: float) -> PQGen[Result]:
    """Runs `steps`, and raises TimeoutError once the server has been silent for `seconds`. psycopg
    resumes it ten times a second, with a false value if nothing has arrived."""
    heard = time.monotonic()
    try:
        wanted = next(steps)
        while True:
            if ready := (yield wanted):
                heard = time.monotonic()
            elif time.monotonic() - heard > seconds:
                raise TimeoutError
            wanted = steps.send(ready)
    except StopIteration as end:
        result: Result = end.value
        return result
