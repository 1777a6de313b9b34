import subprocess
import sys
from pathlib import Path

import pytest


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / "state"))


@pytest.fixture
def binary():
    """The program that came with the wheel."""
    return Path(sys.executable).with_name("netmend")


@pytest.fixture
def program(binary):
    def run(*arguments):
        return subprocess.run(
            [binary, *arguments], capture_output=True, text=True, check=False
        )

    return run
