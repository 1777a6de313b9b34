"""The short summary of a result, as text and as HTML."""

from collections.abc import Mapping
from html import escape
from typing import Any

import pandas as pd

Summary = Mapping[str, Any]


def estimates(summary: Summary) -> pd.DataFrame:
    table = pd.DataFrame.from_dict(summary["stats"], orient="index", dtype=float)
    return table.dropna(subset="mean")[
        ["observed", "mean", "sd", "low", "high", "rhat", "ess"]
    ]


def headline(summary: Summary) -> str:
    state = "stable" if summary["stable"] else "not yet stable"
    return f"{summary['nodes']} nodes and {summary['observed_edges']} observed edges; {'converged' if summary['converged'] else state}"


def remarks(summary: Summary) -> list[str]:
    test = summary["self_test"]
    return ([test["verdict"]] if test else []) + [
        f"Warning: {each}" for each in summary["warnings"]
    ]


def number(value: float) -> str:
    return f"{value:.0f}" if abs(value) >= 1000 else f"{value:.4g}"


def text(summary: Summary) -> str:
    table = estimates(summary).to_string(float_format=number, na_rep="-")
    return "\n".join([headline(summary), table, *remarks(summary)])


def html(summary: Summary) -> str:
    table = estimates(summary).to_html(float_format=number, na_rep="-")
    # The classes keep a notebook from reading a name with dollar signs as a formula.
    return (
        f'<div class="tex2jax_ignore mathjax_ignore"><p><b>{escape(headline(summary))}</b></p>{table}'
        + "".join(f"<p>{escape(each)}</p>" for each in remarks(summary))
        + "</div>"
    )
