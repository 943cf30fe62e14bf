"""The peer of bench/fit.ts: SciPy's fits of four families to the float64 values on standard input."""

import json
import sys
import time

import numpy
import scipy
from scipy import stats

times = numpy.frombuffer(sys.stdin.buffer.read())
families = {"exponential": stats.expon, "weibull": stats.weibull_min, "gamma": stats.gamma, "lognormal": stats.lognorm}

for family in families.values():
    family.fit(times[:1000], floc=0)

started = time.process_time()
fits = {name: family.fit(times, floc=0) for name, family in families.items()}
seconds = time.process_time() - started

means = {name: families[name].mean(*parameters) for name, parameters in fits.items()}
print(json.dumps({"version": scipy.__version__, "seconds": seconds, "means": means}))
