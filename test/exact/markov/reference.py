"""Writes fixtures/reference.json: random small models, solved unit by unit in 120-digit arithmetic.

Run it as `python3 test/exact/markov/reference.py`; it needs mpmath. It follows docs/modelling.md, lumps nothing, and
uses dense textbook methods, so it shares neither code nor algorithm with the solver.
"""

import itertools
import json
import random
from pathlib import Path

from mpmath import eye, lu_solve, matrix, mp, mpf

mp.dps = 120
MOST_STATES = 32
BITS = 400
LOG2_TIMES = (-10, 5, 23)
UP = ("working", "spare")
FAILED = ("waiting", "repair", "lost")


def rate_of(distribution):
    return mpf(distribution["rate"])


class System:
    """A state is (each unit's status, the units whose failure is uncovered, the queue)."""

    def __init__(self, model):
        self.model = model
        self.units = [(group, i) for group in model["components"] for i in range(group["count"])]
        self.names = [f"{group['name']}[{i + 1}]" for group, i in self.units]

    def group_of(self, unit):
        group, i = self.units[unit]
        return range(unit - i, unit - i + group["count"])

    def is_true(self, gate, status):
        if isinstance(gate, str):
            return status[self.names.index(gate)] not in UP
        down = [self.is_true(child, status) for child in gate["of"]]
        if gate["gate"] == "consecutive":
            return any(all(down[i : i + gate["k"]]) for i in range(len(down) - gate["k"] + 1))
        return sum(down) % 2 == 1 if gate["gate"] == "xor" else sum(down) >= gate["k"]

    def is_down(self, status, uncovered):
        return bool(uncovered) or self.is_true(self.model["failsWhen"], status)

    def hazard(self, status, unit):
        group, i = self.units[unit]
        if "life" not in group or status[unit] in FAILED:
            return 0
        hazard = rate_of(group["life"]) * (1 if status[unit] == "working" else mpf(group.get("dormancy", 0)))
        if "load" not in group:
            return hazard
        failed = [status[u] in FAILED for u in self.group_of(unit)]
        before = failed[:i][::-1] + (failed[i:][::-1] if group["load"].get("circular") else [])
        count = sum(failed) if group["load"]["on"] == "groupFailures" else (before + [False]).index(False)
        factors = group["load"]["factors"]
        return hazard * mpf(factors[min(count, len(factors) - 1)])

    def has_vacancy(self, status, unit):
        group = self.units[unit][0]
        return sum(status[u] in ("working", "switching") for u in self.group_of(unit)) < group.get("active", group["count"])

    def risk(self, status, uncovered, unit):
        status = replaced(status, unit, "working" if self.has_vacancy(status, unit) else "spare")
        if self.is_down(status, uncovered - {unit}):
            return mp.inf
        critical = [u for u, s in enumerate(status) if s in UP and self.is_down(replaced(status, u, "lost"), ())]
        return float(sum(self.hazard(status, u) for u in critical))

    def settled(self, status, uncovered, queue):
        for unit, (group, _) in enumerate(self.units):
            if status[unit] == "spare" and self.has_vacancy(status, unit):
                status = replaced(status, unit, "switching" if "switchover" in group else "working")
        crews = self.model["crews"]
        while queue and status.count("repair") < crews["count"]:
            rank = {"fifo": queue.index, "listed": int, "risk": lambda u: self.risk(status, uncovered, u)}
            unit = min(queue, key=rank[crews["order"]])
            status, queue = replaced(status, unit, "repair"), tuple(u for u in queue if u != unit)
        return status, uncovered, queue

    def moves(self, state):
        status, uncovered, queue = state
        frozen = self.model["whileDown"] == "suspend" and self.is_down(status, uncovered)
        for unit, (group, _) in enumerate(self.units):
            if status[unit] == "repair":
                yield rate_of(group["repair"]), self.settled(replaced(status, unit, "spare"), uncovered - {unit}, queue)
            if status[unit] == "switching":
                yield rate_of(group["switchover"]), (replaced(status, unit, "working"), uncovered, queue)
            hazard = 0 if frozen else self.hazard(status, unit)
            coverage = mpf(group.get("coverage", 1))
            after, longer = ("waiting", queue + (unit,)) if "repair" in group else ("lost", queue)
            for share, marked in ((coverage, uncovered), (1 - coverage, uncovered | {unit})):
                if hazard * share > 0:
                    yield hazard * share, self.settled(replaced(status, unit, after), marked, longer)

    def starts(self):
        def options(group, i):
            if "life" in group:
                return [("working" if i < group.get("active", group["count"]) else "spare", 1)]
            return [("lost", mpf(group["probability"])), ("working", 1 - mpf(group["probability"]))]

        for picks in itertools.product(*(options(*unit) for unit in self.units)):
            yield (tuple(s for s, _ in picks), frozenset(), ()), mp.fprod(chance for _, chance in picks)


def replaced(status, unit, new):
    return status[:unit] + (new,) + status[unit + 1 :]


def exponentials(generator):
    """exp(generator · time) for each time, by a Taylor series and squaring. Fixed point is much faster than mp.expm."""
    fixed = lambda m: [[int(mp.ldexp(x, BITS)) for x in row] for row in m.tolist()]
    product = lambda a, b: [[sum(map(int.__mul__, row, column)) >> BITS for column in zip(*b)] for row in a]
    first = -45
    step = fixed(generator * mpf(2) ** first)
    total = term = fixed(eye(generator.rows))
    for order in range(1, 14):
        term = [[x // order for x in row] for row in product(term, step)]
        total = [[x + y for x, y in zip(*rows)] for rows in zip(total, term)]
    for log2_time in range(first + 1, LOG2_TIMES[-1] + 1):
        total = product(total, total)
        if log2_time in LOG2_TIMES:
            yield matrix(total) / 2**BITS


def solve(model):
    system = System(model)
    starts = dict(system.starts())
    states = list(starts)
    for state in states:
        states += [s for s in dict.fromkeys(s for _, s in system.moves(state)) if s not in states]
        if len(states) > MOST_STATES:
            return None
    size = len(states)
    down = matrix([int(system.is_down(*state[:2])) for state in states])
    start = matrix([starts.get(state, 0) for state in states]).T
    whole, stopped = matrix(size), matrix(size)
    for i, state in enumerate(states):
        for rate, after in system.moves(state):
            for generator in (whole,) if down[i] else (whole, stopped):
                generator[i, states.index(after)] += rate
                generator[i, i] -= rate
    ones = matrix([1] * size)
    failing = matrix([0 if down[i] else (whole[i, :] * down)[0] for i in range(size)])
    # Discounting at a vanishing rate gives the long run of any chain, however it falls apart.
    tiny = mpf(10) ** -80
    discounted = lambda generator, reward: (start * lu_solve(tiny * eye(size) - generator, reward))[0]
    number = lambda x: None if x > 1e55 else 0 if x < 1e-55 else float(x)
    return {
        "model": model,
        "times": [2**power for power in LOG2_TIMES],
        "unreliability": [number((start * m * down)[0]) for m in exponentials(stopped)],
        "unavailability": [number((start * m * down)[0]) for m in exponentials(whole)],
        "longRun": number(tiny * discounted(whole, down)),
        "mttf": number(discounted(stopped, ones - down)),
        "mtbf": number(1 / (tiny * discounted(whole, failing) + tiny)),
    }


def random_model(rng):
    def exponential(least, most):
        return {"family": "exponential", "rate": float(f"{10 ** rng.uniform(least, most):.1e}")}

    def component(name):
        count = rng.choice([1, 2, 2, 3, 4])
        if name != "a" and rng.random() < 0.15:
            return {"name": name, "count": count, "probability": rng.choice([1e-9, 0.3])}
        options = [
            (0.85, {"repair": exponential(-3, 3)}),
            (0.4, {"active": rng.randint(1, count), "dormancy": rng.choice([0, 0, 0.25, 1])}),
            (0.25, {"switchover": exponential(0, 3)}),
            (0.25, {"coverage": rng.choice([0.9, 0.999999])}),
            (0.2, {"load": {"on": "groupFailures", "factors": [1, 3, 7]}}),
            (0.2, {"load": {"on": "precedingRun", "factors": [1, 2, 5], "circular": rng.random() < 0.5}}),
        ]
        group = {"name": name, "count": count, "life": exponential(-8, -1)}
        for chance, fields in options:
            group.update(fields if rng.random() < chance else {})
        return group

    def gate(names, depth):
        inputs = rng.sample(names, rng.randint(2, len(names)))
        inputs += [gate(names, depth - 1)] if depth and rng.random() < 0.5 else []
        kind = rng.choice(["atLeast"] * 5 + ["consecutive", "xor"])
        return {"gate": kind, "of": inputs} | ({} if kind == "xor" else {"k": rng.randint(2, len(inputs))})

    components = [component(name) for name in "abc"[: rng.randint(1, 3)]]
    names = [f"{group['name']}[{i + 1}]" for group in components for i in range(group["count"])]
    if len(names) < 3:
        return random_model(rng)
    return {
        "format": 1,
        "components": components,
        "failsWhen": gate(names, 1),
        "crews": {"count": rng.choice([1, 1, 1, 2]), "order": rng.choice(["fifo", "listed", "risk"])},
        "whileDown": rng.choice(["continue", "suspend"]),
    }


rng = random.Random(1)
attempts = (solve(random_model(rng)) for _ in itertools.count())
cases = itertools.islice(filter(None, attempts), 60)
lines = ",\n".join(json.dumps(case, separators=(",", ":")) for case in cases)
(Path(__file__).parent / "fixtures" / "reference.json").write_text(f"[\n{lines}\n]\n")
