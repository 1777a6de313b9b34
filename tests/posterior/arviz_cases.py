"""Write arviz.json: sample chains with ArviZ's R-hat and bulk, tail and mean ESS.

pip install arviz && python3 tests/posterior/arviz_cases.py
"""

import importlib
import json
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Chains = NDArray[np.float64]
RNG = np.random.default_rng(1)


def autoregressive(chains: int, draws: int, memory: float) -> Chains:
    values = RNG.normal(size=(chains, draws))
    for step in range(1, draws):
        values[:, step] += memory * values[:, step - 1]
    return values


def cases() -> dict[str, Chains]:
    return {
        "independent": autoregressive(4, 100, 0),
        "sticky": autoregressive(2, 400, 0.95),
        "alternating": autoregressive(2, 200, -0.6),
        "odd length": autoregressive(3, 101, 0.5),
        "shifted": autoregressive(2, 150, 0.3) + np.array([[0], [2]]),
        "scaled": autoregressive(2, 150, 0.3) * np.array([[1], [4]]),
        "drifting": autoregressive(2, 150, 0.3) + np.linspace(0, 4, 150),
        "tied counts": np.round(autoregressive(3, 200, 0.7) / 2),
        "heavy tails": RNG.standard_cauchy(size=(2, 200)),
        "short": autoregressive(2, 9, 0.5),
    }


def describe(name: str, chains: Chains) -> str:
    arviz = importlib.import_module("arviz")
    expected = [
        arviz.rhat(chains, method="rank"),
        arviz.ess(chains, method="bulk"),
        arviz.ess(chains, method="tail", prob=(0.05, 0.95)),
        arviz.ess(chains, method="mean"),
    ]
    case = {
        "name": name,
        "arviz": arviz.__version__,
        "expected": [float(value) for value in expected],
        "chains": chains.tolist(),
    }
    return json.dumps(case, separators=(",", ":"))


if __name__ == "__main__":
    lines = [describe(name, chains.round(3) + 0) for name, chains in cases().items()]
    Path(__file__).with_name("arviz.json").write_text(
        "[\n" + ",\n".join(lines) + "\n]\n"
    )
