"""This device's data folder, and the settings file in it."""

import os
import tomllib
from collections.abc import Mapping
from dataclasses import asdict, dataclass, fields, replace
from pathlib import Path

from siteapp.model.allowances import STALE_HOURS, Allowances
from siteapp.model.dates import read_zone
from siteapp.model.errors import InputError
from siteapp.model.fields import FIELDS, Field, is_blank, read_fields
from siteapp.model.names import OneOf
from siteapp.model.notes import Json
from siteapp.model.numbers import Quantity
from siteapp.model.text import decode
from siteapp.services.files import make_folder, write_whole

SETTINGS = {
    "installer": Field("Your name", FIELDS["installer"].reader),
    "zone": Field("Site time zone", read_zone),
    "theme": Field("Theme", OneOf({"sun": "light", "night": "dark"})),
    "discard_ml": Field("Mortar discarded per cartridge", Quantity("ml", 0, 140)),
    "nozzle_mm": Field("Reach of the mixer alone", Quantity("mm", 0, 500)),
    "seconds_per_hole": Field("Time to fill and set one hole", Quantity("s", 5, 3600)),
    "stale_hours": Field("Readings and cleaning hold for", Quantity("h", 0.1, 72)),
}
_LARGEST_FILE = 20_000
_USUAL = Allowances()


@dataclass(frozen=True, slots=True)
class Settings:
    installer: str | None = None
    # None is this device's own zone.
    zone: str | None = None
    theme: str = "sun"
    discard_ml: float = _USUAL.discard_ml
    nozzle_mm: float = _USUAL.nozzle_mm
    seconds_per_hole: float = _USUAL.seconds_per_hole
    stale_hours: float = STALE_HOURS

    @property
    def allowances(self) -> Allowances:
        return Allowances(**{f.name: getattr(self, f.name) for f in fields(Allowances)})


def data_folder() -> Path:
    if folder := os.environ.get("SITEAPP_HOME"):
        return Path(folder).expanduser()
    from platformdirs import user_data_path

    return user_data_path("siteapp", appauthor=False)


def load_settings(folder: Path) -> Settings:
    path = folder / "settings.toml"
    try:
        with path.open("rb") as file:
            raw = file.read(_LARGEST_FILE + 1)
        if len(raw) > _LARGEST_FILE:
            raise InputError(f"is larger than {_LARGEST_FILE // 1000} kB.")
        return Settings(**read_fields(tomllib.loads(decode(raw)), SETTINGS))
    except (FileNotFoundError, NotADirectoryError):
        return Settings()
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}.") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: is not valid TOML: {error}") from None
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def changed(settings: Settings, typed: Mapping[str, object]) -> Settings:
    """The settings with the typed values in them. A blank value puts one back to its default."""
    usual: Json = asdict(Settings())
    values = read_fields(typed, SETTINGS)
    return replace(settings, **{k: usual[k] for k, v in typed.items() if is_blank(v)} | values)


def save_settings(folder: Path, settings: Settings) -> None:
    import tomli_w

    usual = asdict(Settings())
    stated = {name: value for name, value in asdict(settings).items() if value != usual[name]}
    make_folder(folder)
    write_whole(folder / "settings.toml", tomli_w.dumps(stated).encode())
