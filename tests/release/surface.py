"""Prints every public name of the tablegen that is imported: arguments, attributes and flags."""

import contextlib
import inspect
import io
import json
import re

import tablegen
from tablegen.cli import main

COMMANDS = "list critical table distribution reproduce verify test appendix plot"


def arguments(function):
    """Each with whether it can come by position, and any default."""
    return [
        [one.name, one.kind.name, None if one.default is one.empty else repr(one.default)]
        for one in inspect.signature(function).parameters.values()
    ]


def flags(command):
    with contextlib.redirect_stdout(io.TextIOWrapper(io.BytesIO(), "utf-8")) as shown:
        with contextlib.suppress(SystemExit):
            main([command, "--help"])
        shown.seek(0)
        return sorted(set(re.findall(r"(?<![\w-])--?[a-z][\w-]*", shown.read())))


def surface():
    found = {f"tablegen {command}": flags(command) for command in COMMANDS.split()}
    for name in tablegen.__all__:
        if not inspect.isclass(thing := getattr(tablegen, name)):
            found[f"{name}()"] = arguments(thing)
            continue
        members = {*dir(thing), *getattr(thing, "__dataclass_fields__", ())}
        found[name] = sorted(member for member in members if member[0] != "_")
        for member in found[name]:
            if inspect.isfunction(method := getattr(thing, member, None)):
                found[f"{name}.{member}()"] = arguments(method)
    return found


if __name__ == "__main__":
    lines = (f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in surface().items())
    print("{\n" + ",\n".join(lines) + "\n}")
