"""Run through benchmarks/models. Exits with 1 if SciPy finds a lower optimum on any series."""

import json
import statistics
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import least_squares
from scipy.special import exprel

Numbers = NDArray[np.float64]

PROGRAM, SCRATCH = sys.argv[1], Path(sys.argv[2])
SERIES, STARTS, REPEATS = 1000, 8, 7
AIR_CHANGES, LOADING = 0.5, 0.4
HOURS = np.array([*range(1, 19), *range(20, 49, 2)], dtype=float)
CHAMBER = ["--ach", str(AIR_CHANGES), "--loading", str(LOADING)]
RANDOM = np.random.default_rng(1)


def timed(*arguments: str) -> float:
    """The median seconds that the command takes. Its output is left in out.json."""
    seconds = []
    for _ in range(REPEATS):
        with open(SCRATCH / "out.json", "wb") as output:
            start = time.perf_counter()
            subprocess.run([PROGRAM, *arguments, "--json"], stdout=output, check=True)
            seconds.append(time.perf_counter() - start)
    return statistics.median(seconds)


def curve(parameters: Numbers) -> Numbers:
    terms = (
        r * np.exp(-min(k, AIR_CHANGES) * HOURS) * exprel(-abs(AIR_CHANGES - k) * HOURS)
        for r, k in (parameters[:2], parameters[2:])
    )
    return LOADING * HOURS * sum(terms)


def residuals(parameters: Numbers, observed: Numbers, weights: str) -> Numbers:
    predicted = curve(parameters)
    return predicted - observed if weights == "equal" else np.log(predicted / observed)


def log_uniform(low: list[float], high: list[float]) -> Numbers:
    return np.exp(RANDOM.uniform(np.log(low), np.log(high)))


def scipy_optimum(observed: Numbers, weights: str, method: str) -> float:
    """In the parameters' logarithms, with a numerical Jacobian and no intervals."""
    level = observed.max() * AIR_CHANGES / LOADING
    starts = (log_uniform([level, 0.1, level / 20, 0.003], [10 * level, 2, level, 0.1]) for _ in range(STARTS))
    costs = (
        least_squares(lambda x: residuals(np.exp(x), observed, weights), np.log(start), method=method).cost
        for start in starts
    )
    return 2 * float(np.nanmin(list(costs)))


def many_fits(weights: str) -> int:
    """Gives the number of series on which SciPy's sum of squares is lower by more than a millionth."""
    truths = (log_uniform([500, 0.15, 50, 0.005], [5000, 1.5, 700, 0.06]) for _ in range(SERIES))
    columns = [np.round(curve(truth) * RANDOM.normal(1, 0.05, len(HOURS)), 4) for truth in truths]
    header = ",".join(["Time (h)", *(f"S{i} (ug/m3)" for i in range(SERIES))])
    table = SCRATCH / "series.csv"
    np.savetxt(table, np.column_stack([HOURS, *columns]), "%.4f", ",", header=header, comments="")

    ours = timed("fit", str(table), *CHAMBER, "--model", "double-exponential", "--weights", weights)
    fits = (one["fits"][0]["parameters"] for one in json.loads((SCRATCH / "out.json").read_text())["series"])
    found = (np.array([parameter["value"] for parameter in fit.values()]) for fit in fits)
    sums = np.array([np.sum(residuals(one, column, weights) ** 2) for one, column in zip(found, columns)])

    print(f"{SERIES} fits, {weights} weights: {ours:.2f} s")
    lost = 0
    for method, label in (("trf", "its default method"), ("lm", "MINPACK, its fastest")):
        start = time.perf_counter()
        with np.errstate(all="ignore"):
            rivals = np.array([scipy_optimum(column, weights, method) for column in columns])
        theirs = time.perf_counter() - start
        lower, higher = int(np.sum(rivals < sums * (1 - 1e-6))), int(np.sum(rivals > sums * (1 + 1e-6)))
        print(f"  SciPy, {label}: {theirs:.1f} s, {theirs / ours:.0f} times as long;", end=" ")
        print(f"a lower optimum on {lower}, a higher one on {higher}")
        lost += lower
    return lost


def year(name: str, **keys: object) -> None:
    """Twenty sources of every kind in the tests' scenarios, installed a week apart."""
    text = Path("tests/ChamberLab.Tests/Fixtures/scenarios.json").read_text()
    scenarios = json.loads(text[text.index("{") :]).values()
    kinds = [one["room"]["sources"][0] for one in scenarios]
    sources = [{**kinds[i], "areaM2": 2, "installedHours": 168 * i} for i in range(20)]

    # A room has one set of walls, so only one of Dunn's sources may bring them.
    for source in [one for one in sources if one["parameters"].get("k3")][1:]:
        source["parameters"] = {**source["parameters"], "k3": 0}
    room = SCRATCH / "room.json"
    room.write_text(json.dumps({"volumeM3": 30, "hours": list(range(24, 8761, 24)), "sources": sources, **keys}))
    print(f"A year with 20 sources, {name}: {timed('predict', str(room)):.2f} s")


failures = many_fits("relative") + many_fits("equal")
print(f"One diffusion fit: {timed('fit', 'examples/series/C-1.csv', *CHAMBER, '--model', 'diffusion'):.2f} s")
year("steady ventilation", airChangesPerHour=0.5)
year(
    "aired each day",
    ventilation=[{"fromHours": 0, "airChangesPerHour": 2}, {"fromHours": 10, "airChangesPerHour": 0.3}],
    repeatEveryHours=24,
)
sys.exit(1 if failures else 0)
