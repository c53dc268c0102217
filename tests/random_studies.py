"""Small valid studies, drawn from the whole schema, with data as awkward as users' own."""

import random

import numpy as np
import pandas as pd

from covclust.core.measures import MEASURES

STEPS = {"monthly": "ME", "weekly": "W-FRI", "daily": "B"}


def random_study(seed, folder):
    """Write a study's files to the folder, and return its config."""
    draw = random.Random(seed)
    names = [f"S{number}" for number in range(draw.choice([2, 3, 5, 8, 8, 12]))]
    config = {"study": "s"} | _some(draw, {"caveats": ["Mind the gap."], "publish": ["tables/*"]})
    with_markets = draw.random() < 0.9
    if not with_markets or draw.random() < 0.25:
        config["simulation"] = _simulation(draw)
    if not with_markets:
        return config

    truths = draw.choice([[], ["size"], ["size"], ["kind", "size"], ["kind", "size", "tier"]])
    config |= {"truths": truths} | ({} if truths else {"clusters": draw.choice(["auto", 2, 3])})
    if truths or draw.random() < 0.5:
        groups = {"size": ["small", "large"], "kind": ["a", "b", "c"], "tier": ["one"] * 5 + ["two"]}
        sheet = {truth: np.resize(groups[truth], len(names)) for truth in truths}
        pd.DataFrame({"market": names} | sheet).to_csv(folder / "sheet.csv", index=False)
        config |= {"markets": "sheet.csv"} | _some(draw, {"markets_encoding": ["utf-8"]})
    config["assets"] = {
        name: _asset(draw, folder / f"{name}.csv", names) for name in "ab"[: draw.randint(1, 2)]
    }
    if truths:
        for asset in config["assets"].values():
            spans = [{"start": "2005-01", "end": "2006-12"}, {"start": "1970-01", "end": "1970-02"}]
            asset |= _some(draw, {"periods": [{"then": span} for span in spans]})
        if draw.random() < 0.3:
            config["robustness"] = {"x": _asset(draw, folder / "x.csv", names)}
    config["method"] = _method(draw)
    few = {"permutations": draw.choice([1, 19]), "shuffles": draw.choice([1, 4]), "draws": 20}
    few |= {"resamples": draw.choice([1, 4])} | _some(draw, {"seed": [3], "block": [1, 5, 500]})
    return config | {"checks": few if draw.random() < 0.85 else False}


def _some(draw, options, share=0.3):
    """Each key is left out more often than not."""
    return {key: draw.choice(values) for key, values in options.items() if draw.random() < share}


def _asset(draw, file, names):
    frequency, kind = (
        draw.choice(["monthly"] * 3 + list(STEPS)),
        draw.choice(["prices", "returns", "spreads"]),
    )
    periods = draw.choice([28, 40, 75, 150]) if frequency != "daily" else draw.choice([70, 140])
    generator = np.random.default_rng(draw.getrandbits(32))
    sizes = np.resize([1, draw.choice([1, 4])], len(names))
    moves = generator.standard_t(4, (periods, len(names))).clip(-8, 8) * sizes
    values = pd.DataFrame(
        moves if kind == "returns" else 100 * np.exp(moves.cumsum(axis=0) / 100), columns=names
    )
    values.index = pd.date_range("2004-01-01", periods=periods, freq=STEPS[frequency], name="date")
    if draw.random() < 0.5:
        values.iloc[: draw.choice([2, periods // 3, periods - 6]), -1] = np.nan
    if draw.random() < 0.3:
        values = values.mask(generator.random(values.shape) < 0.04)
    if draw.random() < 0.15:
        values.iloc[:, 0] = 1.0
    values.to_csv(file)

    source = {"path": file.name} | _some(draw, {"credit": ["A vendor"], "repeated_quotes": ["drop"]}, 0.2)
    asset = {"kind": kind, "frequency": frequency, "sources": [source]}
    asset |= {"unit": "percent"} if kind == "returns" else {}
    spans = [{"start": "2004-02"}, {"end": "2005-12"}]
    options = {"label": ["Stock prices"], "splice": [True], "fill_gaps": [True], "suspect": ["drop"]}
    return asset | _some(draw, options | {"exclude": [names[-1:]], "offline": spans, "online": spans}, 0.2)


def _method(draw):
    measure = draw.choice(["paper", "paper", *MEASURES])
    algorithms = [draw.sample(["offline", "online", "medoids", "ward"], count) for count in (1, 1, 2, 4)]
    options = {"series": ["returns"], "align": ["starts"], "beta": ["equal", "squared"]}
    options |= {"unit": [{"returns": "fraction", "spreads": "percent"}]}
    method = {"measure": measure} | _some(draw, options) | _some(draw, {"algorithms": algorithms}, 0.6)
    if MEASURES[measure].windowed and draw.random() < 0.3:
        method |= {"window": draw.choice([2, 10, 500])} | _some(draw, {"windows": [1, 3]}, 0.5)
    return method


def _simulation(draw):
    """tests/simulation draws this section's every key. Here it has to fit in with the rest."""
    design = {"repetitions": draw.choice([1, 2]), "paths_per_group": 2, "steps": 10, "every": 5}
    off = {"lengths": [False], "windows": [False]}
    stress = {"stress": draw.choice([False, {"lengths": [40]}])}
    return design | stress | _some(draw, off | {"beta": ["equal", "squared"], "cases": [["periodic"]]}, 0.4)
