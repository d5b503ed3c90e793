"""Product files to fill in, one for each design method."""

from pathlib import Path

from siteapp.catalog.catalog import DATA, file_text
from siteapp.catalog.completeness import METHOD_NEEDS
from siteapp.model.errors import InputError
from siteapp.model.names import OneOf
from siteapp.model.text import printable
from siteapp.services.files import write_whole

_METHOD = OneOf(dict.fromkeys([*METHOD_NEEDS, "none"], ""))


def write_template(method: str, path: Path) -> None:
    """Writes the template. It never replaces other text, which may be hours of typing."""
    folder, name = DATA / "templates", printable(str(path))
    template = folder / f"{_METHOD(method)}.toml"
    if path.suffix.lower() != ".toml":
        raise InputError(f"{name}: the file's name must end in .toml.")
    if path.is_file() and file_text(path) not in ("", *map(file_text, folder.glob("*.toml"))):
        raise InputError(f"{name} is there already. Choose another name, or delete it first.")
    write_whole(path, template.read_bytes())
