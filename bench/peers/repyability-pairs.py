"""Two parallel pairs in series, with Weibull lives and lognormal repairs, on RePyability's fastest engine."""

import json
import time
from importlib.metadata import version

from repyability import RepairableRBD
from surpyval import LogNormal, Weibull

HORIZON, SAMPLES = 1e5, 400
life, repair = Weibull.from_params([100, 2]), LogNormal.from_params([1.21, 0.8])
edges = [("in", a) for a in "ab"] + [(a, b) for a in "ab" for b in "cd"] + [(b, "out") for b in "cd"]
diagram = RepairableRBD(edges, {name: {"reliability": life, "repairability": repair} for name in "abcd"})


def simulate(samples):
    return diagram.availability(
        HORIZON, mc_samples=samples, seed=1, n_jobs=1, engine="numba", curve_points=10, control_variate=False, conditional=False
    )


simulate(2)  # Compiling is not counted.
started = time.process_time()
result = simulate(SAMPLES)
seconds = time.process_time() - started
events = SAMPLES * 4 * 2 * HORIZON / float(life.mean() + repair.mean())
value = float(result.system_downtime) / (SAMPLES * HORIZON)
print(json.dumps({"name": f"RePyability {version('repyability')}, numba", "rate": events / seconds, "value": value}))
