"""In the sample of format 0001, Heavier/1 showed as cured at 156 %."""

from screens.glove import gloved
from upgrade.old_logs import WAYS


async def test_the_supervisor_is_shown_each_change_with_its_reason(site, time, tmp_path):
    WAYS["log"](site, tmp_path)
    time.passes(days=200)
    async with gloved(site) as glove:
        await glove.tick()
        assert any("was upgraded" in toast.message for toast in glove.app._notifications)
        glove.app.clear_notifications()
        await glove.settle()
        await glove.tap("Supervise", "Heavier", "Standing changed at the upgrade: 1")
        label = str(glove.button("Heavier/1").label)
        assert "Minimum curing time passed → On hold" in label and "156" in label
        await glove.tap("Tick all", "Reject", "X", "OK")
        assert "No anchor matches" in glove.text
