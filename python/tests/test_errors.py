"""Bad input raises a typed exception, in the program's words."""

from pathlib import Path

import pandas as pd
import pytest

import netmend


@pytest.mark.parametrize(
    ("kind", "file", "options"),
    [
        (netmend.InputError, "absent.csv", {}),
        (netmend.InputError, "bad.csv", {}),
        (netmend.SessionError, "bad.toml", {}),
        (netmend.OptionError, "example:karate", {"beta": -1}),
        (netmend.OptionError, "example:karate", {"prior": "flat"}),
        (netmend.OptionError, "example:karate", {"sweeps": 0}),
        (netmend.WriteError, "example:karate", {"out": "bad.csv/results"}),
    ],
)
def test_the_message_is_the_programs(program, kind, file, options):
    Path("bad.csv").write_text("source,target,n,x\na,b,3,5\n")
    Path("bad.toml").write_text("format = 2\n")
    with pytest.raises(kind) as raised:
        netmend.reconstruct(file, **options)
    flags = (f"--{name}={value}" for name, value in ({"out": "out"} | options).items())
    assert f"error: {raised.value}\n" in program("run", file, *flags).stderr


@pytest.mark.parametrize(
    ("kind", "data", "options", "words"),
    [
        (netmend.OptionError, "example:karate", {"betta": None}, "did you mean beta"),
        (netmend.OptionError, "example:karate", {"directed": "no"}, "True or False"),
        (
            netmend.OptionError,
            "example:karate",
            {"tests": [(1, 2)]},
            "no column result",
        ),
        (
            netmend.InputError,
            "example:karate",
            {"ask": [(1, "zed")]},
            '^ask, line 2: .*"zed"',
        ),
        (netmend.InputError, 7, {}, "a pandas table"),
        (netmend.InputError, pd.DataFrame(), {}, "^the table"),
        (
            netmend.InputError,
            pd.DataFrame({"source": [[1]], "target": [2]}),
            {},
            "'source'",
        ),
    ],
)
def test_the_cause_is_named(kind, data, options, words):
    with pytest.raises(kind, match=words):
        netmend.reconstruct(data, **options)
