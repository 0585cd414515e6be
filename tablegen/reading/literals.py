"""The values that a program spells out, and the idioms in which it does. Nothing is run."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from tablegen.reading.code_tokens import Token, number_in

NUMBER, STRING, NAME, OTHER, LIST = "number", "string", "name", "other", "list"
_KEY_MARKS = (":", "=", "=>", "->", "<-", ":=", "to")
_WRAPPER = re.compile(r"Some|Just|Optional\w*\.of|\w+\.valueOf|float|u?int\d*|double|Decimal")
_SETTER = re.compile(r"(.*)\.(?:put\w*|set|[aA]dd|insert|emplace|append|push\w*)")
_MOST_REPEATS = 200


@dataclass(slots=True)
class Literal:
    """A single value, or a list of them. A map is a list whose items have keys."""

    kind: str
    start: int
    end: int
    text: str = ""
    """Of a list: the function that makes it."""
    items: Sequence["Literal"] = ()
    keys: tuple[str, ...] = ()
    shape: tuple[int, ...] = ()
    """The stated lengths of a flat list's dimensions, outermost first; 0 for one not stated."""
    is_transposed: bool = False
    """Whether it is written column by column."""
    is_repeated: bool = False
    """Whether it is written once for several places."""
    has_statements: bool = False
    """Whether it is a block of code, whose items are parted by no commas."""
    numbers: int = field(init=False)
    height: int = field(init=False)

    def __post_init__(self) -> None:
        self.numbers, self.height = int(is_figure(self.kind, self.text)), int(self.kind == LIST)
        if isinstance(self.items, Unbuilt):
            self.numbers += self.items.numbers
            self.height += self.items.height
        elif self.items:
            self.numbers += sum(item.numbers for item in self.items)
            self.height += max(item.height for item in self.items)

    @property
    def key(self) -> str:
        return " ".join(self.keys)

    def leaves(self) -> Iterator["Literal"]:
        if self.kind != LIST:
            yield self
        for item in self.items:
            yield from item.leaves()

    def last_leaf(self) -> "Literal | None":
        inner = filter(None, (item.last_leaf() for item in reversed(self.items)))
        return next(inner, None if self.kind == LIST else self)


class Unbuilt(Sequence[Literal]):
    """Items that are made only when they are asked for."""

    numbers: int
    """In all."""
    height: int
    """The greatest."""


Atom = Token | Literal


def is_figure(kind: str, text: str) -> bool:
    return kind == NUMBER or (kind == STRING and text[:2].strip("([.")[:1].isdigit())


def list_of(items: Sequence[Literal], keys: tuple[str, ...] = ()) -> Literal:
    return Literal(LIST, items[0].start, items[-1].end, items=items, keys=keys)


def item_of(atoms: Sequence[Atom]) -> Literal:
    """What stands between two commas: a value, and any key before it."""
    marks = [at for at, atom in enumerate(atoms[:-1]) if _is_mark(atom, _KEY_MARKS) and at]
    if not marks:
        return _value(atoms)
    value, lead = _value(atoms[marks[-1] + 1 :]), atoms[: marks[0]]
    inside = [text for atom in lead if isinstance(atom, Literal) for text in _key_texts(atom)]
    names = [_leaf(atom).text for atom in lead if isinstance(atom, Token) and atom.kind != "mark"]
    if len(names) > 1 or (names and not inside):  # A declaration, or a plain key.
        value.keys = (names[-1],)
        if len(inside) > 1 and value.height == 1 and all(map(_is_count, inside)):
            value.shape = tuple(map(int, inside))
        return value
    value.keys = tuple(inside)
    is_element = names and marks and _is_mark(atoms[marks[0]], ("=", "<-"))
    # An assignment to an element is the same as a call that sets it.
    return replace(list_of([value]), text=f"{names[0]}.set") if is_element else value


def closed(opener: Token, callee: str, rows: list[list[Literal]], end: int) -> Literal:
    """The list between two brackets. ``rows`` are its items, as semicolons part them."""
    rows = [row for row in rows if row]
    items = [item for row in rows for item in _spliced(row)]
    if opener.text == "[" and len(rows) == 2 == len(items) and _is_count(items[1].text):
        items = _repeated(items[:1], items[1].text)
    elif opener.text == "[" and len(rows) > 1 and not any(item.height for item in items):
        items = [list_of(row) for row in rows]
    elif callee.endswith("Map.of") and not any(key.height for key in items[::2]):
        items = [replace(b, keys=(a.text,)) for a, b in zip(items[::2], items[1::2], strict=False)]
    elif items and all(map(_is_map_entry, items)):
        items = [replace(item.items[1], keys=tuple(_key_texts(item.items[0]))) for item in items]
    whole = Literal(LIST, opener.start, end, callee, _gathered(items))
    whole.is_transposed = opener.text.endswith("/")  # Fortran's DATA fills columns first.
    return _called(whole) if callee and items else whole


def _is_map_entry(item: Literal) -> bool:
    """As in ``{5, {0, 1, 2}}`` or ``{{5, 6}, 3}``."""
    if item.keys or len(item.items) != 2 or item.items[0].keys:
        return False
    key, value = item.items
    return key.kind in (NUMBER, STRING) if value.items else len(key.items) in (2, 3)


def _called(call: Literal) -> Literal:
    """A function's result, where that is its argument in another shape."""
    name, (data, *rest) = call.text, call.items
    if _WRAPPER.fullmatch(name) and not rest and not data.height:
        return replace(data, start=call.start - len(name), end=call.end)
    if name in ("cbind", "hcat") or (name in ("t", "transpose") and not rest):
        turned = call if rest else data
        return replace(turned, is_transposed=not turned.is_transposed)
    if not data.height or data.keys not in ((), ("data",), ("source",)):
        return call
    named = {item.key: item for item in rest if item.keys}
    unnamed = [item for item in rest if not item.keys]
    data = replace(data, keys=())
    if name == "matrix" and data.height == 1:
        free = (key for key in ("nrow", "ncol", "byrow") if key not in named)
        texts = {key: one.text for key, one in (*named.items(), *zip(free, unnamed, strict=False))}
        shape = _shape([texts.get("nrow", ""), texts.get("ncol", "")])
        by_column = texts.get("byrow") not in ("T", "TRUE")
    elif name.lower().endswith("reshape") or "dim" in named:
        stated = [one for key, one in named.items() if key.lower() in ("dim", "shape")] or unnamed
        shape = _shape([text for one in stated[:3] for text in _key_texts(one)])
        by_column = ("." in name) == any(key.lower() == "order" for key in named)
    elif rest and not unnamed and not any(key[:1].isdigit() for key in named):
        return data  # The rest are options, such as its type.
    else:
        return call
    return replace(data, shape=shape[:: -1 if by_column else 1], is_transposed=by_column)


def _value(atoms: Sequence[Atom]) -> Literal:
    if len(atoms) == 1:
        return _leaf(atoms[0]) if isinstance(atoms[0], Token) else atoms[0]
    start, end = atoms[0].start, atoms[-1].end
    form = "".join(_code(atom) for atom in atoms)
    if re.fullmatch(r"Ln|nww", form) and not _value(atoms[:1]).items[1:]:  # A cast.
        return replace(_value([atoms[form.index("n")]]), start=start, end=end)
    if form == "n/n":
        top, bottom = (re.sub(r"\.0*$", "", _value([atom]).text) for atom in atoms[::2])
        return Literal(NUMBER, start, end, f"{top}/{bottom}")
    if form == "n*n":  # Fortran's count of equal values.
        return Literal(LIST, start, end, "rep", [_value(atoms[2:]), _value(atoms[:1])])
    if re.fullmatch(r"L(\*n)?(\+L(\*n)?)*", form):
        items: list[Literal] = []
        for term in re.finditer(r"L(\*n)?", form):
            own = _value([atoms[term.start()]]).items
            items += _repeated(own, atoms[term.end() - 1].text) if term[1] else own
        return Literal(LIST, start, end, items=items)
    lists = [atom for atom in atoms if isinstance(atom, Literal) and atom.kind == LIST]
    if not lists:
        return Literal(OTHER, start, end, " ".join(atom.text for atom in atoms[:9]))
    large = [one for one in lists if one.numbers > 5]
    if len(large) > 1:
        return Literal(LIST, start, end, items=[replace(one, keys=("_",)) for one in large])
    main = large[0] if large else lists[-1]
    if lists[-1].text == "reshape" and main is not lists[-1]:
        return _called(replace(main, text=".reshape", items=[main, *lists[-1].items], shape=()))
    return main


def _code(atom: Atom) -> str:
    return atom.text[0] if atom.kind == "mark" else {LIST: "L", NUMBER: "n"}.get(atom.kind, "w")


def _leaf(token: Token) -> Literal:
    kind, text = read_token(token.kind, token.text)
    return Literal(kind, token.start, token.end, text)


def read_token(kind: str, text: str) -> tuple[str, str]:
    """The kind and the text of the literal that it is."""
    if kind == STRING:
        return STRING, text[1:-1].strip()
    if kind == NUMBER and (
        number := text if text.isdecimal() and text[0] != "0" else number_in(text)
    ):
        return NUMBER, number
    return NAME if kind == NAME else OTHER, text


def _spliced(items: Sequence[Literal]) -> Iterator[Literal]:
    for item in items:
        if item.text == "rep" and item.height == 1 and len(item.items) == 2 and not item.keys:
            yield from _repeated(item.items[:1], item.items[1].text)
        else:
            yield item


def _repeated(items: Sequence[Literal], count: str) -> list[Literal]:
    if (
        not (_is_count(count) and len(items) == 1 and int(count) <= _MOST_REPEATS)
        or items[0].height
    ):
        return [replace(item, kind=OTHER, items=()) for item in items[:1]]
    return [replace(items[0], is_repeated=True)] * int(count)


def _gathered(items: Sequence[Literal]) -> list[Literal]:
    """Statements that fill a table piece by piece, such as ``table.put(3, 4, 0)``, as one list."""
    gathered: list[list[Literal]] = []
    filling: dict[str, list[Literal]] = {}
    for item in items:
        setter = _SETTER.fullmatch(item.text) if item.items else None
        if setter is None:
            gathered.append([item])
            continue
        *lead, value = item.items
        keys = (*(text for one in lead for text in _key_texts(one)), *value.keys)
        pieces = filling.setdefault(setter[1], [])
        if not pieces or any(one.keys == keys != () for one in pieces[1:2]):
            filling[setter[1]] = pieces = [Literal(NAME, 0, 0, setter[1])]
            gathered.append(pieces)
        pieces.append(replace(value, keys=keys))
    return [list_of(rest, (first.text,)) if rest else first for first, *rest in gathered]


def _key_texts(key: Literal) -> list[str]:
    return [leaf.text for leaf in key.leaves()] if key.height < 3 else []


def _shape(texts: Sequence[str]) -> tuple[int, ...]:
    return tuple(int(text) if _is_count(text) else 0 for text in texts)


def _is_count(text: str) -> bool:
    return text.isascii() and text.isdigit() and len(text) < 7


def _is_mark(atom: Atom, marks: Sequence[str]) -> bool:
    return isinstance(atom, Token) and atom.text in marks
