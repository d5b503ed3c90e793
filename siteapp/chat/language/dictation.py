"""Dictated numbers as digits: "two fifty", "minus three", "eight point eight"."""

from collections.abc import Container

from siteapp.chat.language.tokens import Token

_SMALL = (
    "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen "
    "fifteen sixteen seventeen eighteen nineteen"
)
_TENS = "twenty thirty forty fifty sixty seventy eighty ninety"
_VALUES = {word: n for n, word in enumerate(_SMALL.split())} | {"nought": 0, "dozen": 12}
_VALUES |= {word: 10 * n for n, word in enumerate(_TENS.split(), 2)}
_VALUES["fourty"] = 40
_SCALES = {"hundred": 100, "thousand": 1000}
_LETTERS = {"em": "m", "tee": "t", "gee": "g", "aitch": "h"}
_SIZED = ("m", "t", "h", "n", "y", "c", "ø")
_POINT = ("point", "dot", "comma")
_METRE = ("metre", "meter")
_MINUS = ("minus", "negative", "neg")
# After these, "one" is not a number.
_PRONOUN = ("which", "what", "this", "that", "the", "same", "another", "other", "any", "each", "no")

Read = tuple[int, int] | None


def _below_100(words: list[str], at: int) -> Read:
    """The number below 100 that starts at this word and the index after it, or None."""
    value = _VALUES.get(words[at])
    if value is None:
        return None
    unit = _VALUES.get(words[at + 1], 0)
    if value >= 20 and 0 < unit < 10 and words[at + 2] not in _SCALES:
        return value + unit, at + 2
    return value, at + 1


def _readings(words: list[str], at: int) -> list[tuple[int, int]]:
    """Every whole number that starts here, the shortest first."""
    bare = words[at] in _SCALES
    article = words[at] == "a" and words[at + 1] in _SCALES
    first = (1, at + article) if bare or article else _below_100(words, at)
    if first is None:
        return []
    value, end = first
    found = [] if bare or article else [first]
    if scale := _SCALES.get(words[end]):
        value, end = value * scale, end + 1
        found = [(value, end)]
        rest = _readings(words, end + (words[end] == "and")) if words[end] not in _SCALES else []
        found += [(value + more, stop) for more, stop in rest if more < scale]
    elif 0 < value < 10:
        digits = [_VALUES.get(w, 0 if w in ("oh", "o") else 99) for w in words[end : end + 3]]
        tail = _below_100(words, end)
        if tail and tail[0] >= 10 and words[tail[1]] not in _SCALES:
            found.append((100 * value + tail[0], tail[1]))
        for count in (2, 3):
            if max(digits[:count]) < 10:
                found.append((int("".join(map(str, [value, *digits[:count]]))), end + count))
    return found


def _number(
    words: list[str], at: int, before: str, names: Container[str], units: Container[str]
) -> tuple[str, int] | None:
    found = _readings(words, at)
    if not found:
        return None
    value, end = found[-1]
    if before in _SIZED and value > 99:
        value, end = found[0]
    # In "uh three hundred twenty degrees", the name ends where the reading begins.
    named = [one for one in found if f"{before}{one[0]}" in names]
    if named and words[end] in units:
        value, end = named[-1]
    if words[end] in _POINT and _VALUES.get(words[end + 1], 10) < 10:
        # In "eight point eight one ten deep", the grade has one decimal.
        two = _VALUES.get(words[end + 2], 10) < 10 and words[end + 3] in units
        decimals = "".join(str(_VALUES[word]) for word in words[end + 1 : end + 2 + two])
        return f"{value}.{decimals}", end + 2 + two
    return str(value), end


def with_digits(tokens: list[Token], names: Container[str], units: Container[str]) -> list[Token]:
    """The tokens with dictated numbers turned into digits.

    `names` holds the end of each product's name, such as "pe1000", and `units` the unit words.
    """
    words = [token.word for token in tokens] + [""] * 5
    found: list[Token] = []
    at = 0
    while at < len(tokens):
        token, last = tokens[at], found[-1].word if found else ""
        before = _LETTERS.get(last, last)
        if len(found) > 1 and len(before) == len(found[-2].word) == 1 and before not in _SIZED:
            before = found[-2].word + before
        read = _number(words, at, before, names, units)
        if token.word == "one" and read and read[1] == at + 1 and last in _PRONOUN:
            read = None
        if words[at + 1] == "dozen" and token.word in ("half", *_VALUES):
            read = str(12 * _VALUES[token.word] if token.word != "half" else 6), at + 2
        elif words[at : at + 3] == ["half", "a", "dozen"]:
            read = "6", at + 3
        elif token.word == "a" and words[at + 1] in _METRE and last not in ("half", "and"):
            read = None if words[at + 2] == "and" else ("1", at + 1)
        elif token.word == "half" and words[at + 2] in ("hour", *_METRE) and last != "a":
            read = "0.5", at + 2
        elif token.word in ("a", "an") and words[at + 1] in ("hour", "day", "week"):
            read = (
                ("1", at + 1) if last in ("after", "been", "for", "only", "is", "about") else None
            )
        word, end = read or (token.word, at + 1)
        token = Token(word, token.start, tokens[end - 1].end, token.glued, token.dashed)
        if token.number:
            if words[end : end + 3] == ["and", "a", "half"] and word.isdigit():
                token.word, token.end, end = f"{word}.5", tokens[end + 2].end, end + 3
            if last in _LETTERS:
                found[-1].word = _LETTERS[last]
            elif last in _MINUS:
                token = Token(f"-{token.word.lstrip('-')}", found.pop().start, token.end)
            elif last in _POINT and len(found) > 1 and found[-2].word.isdigit() and word.isdigit():
                token = Token(f"{found[-2].word}.{word}", found[-2].start, token.end)
                del found[-2:]
        found.append(token)
        at = end
    return found
