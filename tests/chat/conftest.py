import json
from functools import partial

import pytest

from siteapp.chat.conversation import converse


class Talk:
    def __init__(self, site, run=None):
        self.site, self.memory = site, {"run": run}

    def say(self, *texts):
        for text in texts:
            reply, self.memory = converse(self.site, text, json.loads(json.dumps(self.memory)))
        return reply

    def record(self, *texts):
        for text in texts:
            asked = self.say(text)
            assert asked.missing == ["confirmation"], asked.answer
            reply = self.say("yes")
        return reply


@pytest.fixture
def new_talk(site):
    return partial(Talk, site)
