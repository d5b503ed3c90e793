"""Turns dataclasses into JSON and back, checking every value on the way in.

A field that has its default is left out. A key that the class does not have is an error: what is
not understood is never taken as harmless. Where a field may hold one of several classes, the key
"is" names the class.
"""

import dataclasses
import re
from collections.abc import Callable
from datetime import UTC, datetime
from enum import StrEnum
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, TypeVar, Union, get_args, get_origin, get_type_hints

from siteapp.model.notes import Json

Kind = TypeVar("Kind")
Reader = Callable[[Any], Any]
# The metadata of a field that is filled in on reading, and is never stored.
NOT_STORED = {"stored": False}
_TAG = "is"
_LARGEST_NUMBER = 1e11


class MalformedError(ValueError):
    """JSON that does not have the shape of its class."""


def require(condition: object, complaint: str) -> None:
    if not condition:
        raise MalformedError(complaint)


def decode(kind: type[Kind], content: object) -> Kind:
    """An instance of `kind` made from its JSON. Raises MalformedError if the JSON does not fit."""
    value: Kind = reader_of(kind)(content)  # type: ignore[arg-type]
    return value


def encode(value: Any) -> Any:
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        content: Json = {_TAG: _tag(type(value))} if getattr(value, "tagged", False) else {}
        for field in _stored_fields(type(value)):
            if (one := getattr(value, field.name)) != field.default:
                content[field.name] = encode(one)
        return content
    if isinstance(value, tuple | list):
        return [encode(one) for one in value]
    if isinstance(value, dict):
        return {name: encode(one) for name, one in value.items()}
    return value.astimezone(UTC).isoformat() if isinstance(value, datetime) else value


@cache
def _tag(kind: type) -> str:
    return re.sub("(?<=.)([A-Z])", r"_\1", kind.__name__).lower()


@cache
def _stored_fields(kind: Any) -> tuple[dataclasses.Field[Any], ...]:
    return tuple(field for field in dataclasses.fields(kind) if field.metadata.get("stored", True))


@cache
def reader_of(kind: Any) -> Reader:
    """The function that checks and converts JSON for a type. `Annotated` brings its own."""
    origin, arguments = get_origin(kind), get_args(kind)
    if origin is Annotated:
        reader: Reader = arguments[1]
        return reader
    if origin is tuple:
        return _tuple_reader(reader_of(arguments[0]))
    if origin is dict:
        return _dict_reader(reader_of(arguments[1]))
    if origin in (Union, UnionType):
        return _union_reader(arguments)
    if dataclasses.is_dataclass(kind):
        return _class_reader(kind)
    if issubclass(kind, StrEnum):
        return _member_reader(kind)
    return _PLAIN[kind]


def _tuple_reader(read: Reader) -> Reader:
    def reader(content: Any) -> tuple[Any, ...]:
        if type(content) is not list:
            raise MalformedError("a list is expected")
        return tuple(map(read, content))

    return reader


def _dict_reader(read: Reader) -> Reader:
    def reader(content: Any) -> Json:
        require(type(content) is dict, "an object is expected")
        return {name: read(one) for name, one in content.items()}

    return reader


def _union_reader(kinds: tuple[Any, ...]) -> Reader:
    if NoneType in kinds:
        others = tuple(kind for kind in kinds if kind is not NoneType)
        read = reader_of(others[0]) if len(others) == 1 else _union_reader(others)
        return lambda content: None if content is None else read(content)
    if set(kinds) == {float, str}:
        return lambda content: content if type(content) is str else _number(content)
    readers = {_tag(kind): reader_of(kind) for kind in kinds}

    def reader(content: Any) -> Any:
        try:
            read = readers[content[_TAG]]
        except (KeyError, TypeError):
            raise MalformedError("a fact of an unknown kind") from None
        return read(content)

    return reader


def _class_reader(kind: Any) -> Reader:
    hints = get_type_hints(kind, include_extras=True)
    readers = {field.name: reader_of(hints[field.name]) for field in _stored_fields(kind)}
    # Most fields are text or a flag, which need only their type checked.
    plain = {name: hints[name] for name in readers if hints[name] in (str, bool)}
    skipped = _TAG if getattr(kind, "tagged", False) else None

    def reader(content: Any) -> Any:
        if type(content) is not dict:
            raise MalformedError("an object is expected")
        values, name = {}, ""
        try:
            for name, one in content.items():
                if type(one) is plain.get(name):
                    values[name] = one
                elif name != skipped:
                    values[name] = readers[name](one)
            return kind(**values)
        except KeyError:
            raise MalformedError(f"{name[:40]} is not known") from None
        except TypeError:
            missing = (f.name for f in _stored_fields(kind) if f.default is dataclasses.MISSING)
            name = next((one for one in missing if one not in content), name)
            raise MalformedError(f"{name} is missing") from None
        except MalformedError as error:
            raise MalformedError(error if name in values else f"{name}: {error}") from None

    return reader


def _member_reader(kind: type[StrEnum]) -> Reader:
    def reader(content: Any) -> StrEnum:
        try:
            return kind(content)
        except ValueError:
            raise MalformedError(f"one of {', '.join(kind)} is expected") from None

    return reader


def _text(content: Any) -> str:
    if type(content) is not str:
        raise MalformedError("text is expected")
    return content


def _truth(content: Any) -> bool:
    if type(content) is not bool:
        raise MalformedError("true or false is expected")
    return content


def _whole(content: Any) -> int:
    if type(content) is not int or abs(content) >= 2**30:
        raise MalformedError("a whole number is expected")
    return content


def _number(content: Any) -> float:
    if type(content) not in (int, float) or not abs(content) <= _LARGEST_NUMBER:
        raise MalformedError("a number is expected")
    number: float = content
    return number


def _moment(content: Any) -> datetime:
    try:
        moment = datetime.fromisoformat(content)
    except (TypeError, ValueError):
        raise MalformedError("a time is expected") from None
    require(moment.tzinfo and 1900 < moment.year < 2900, "a time with its offset is expected")
    return moment


_PLAIN: dict[type, Reader] = {
    str: _text, bool: _truth, int: _whole, float: _number, datetime: _moment,
}  # fmt: skip
