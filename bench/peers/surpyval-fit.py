"""The peer of bench/fit.ts: one of SurPyval's fits, to the JSON columns on standard input.

The arguments are the kind of fit, the most runs, and the seconds after which no run is begun.
"""

import json
import sys
import time
import warnings

import numpy
import surpyval
from surpyval.recurrent import CrowAMSAA, GeneralizedRenewal

warnings.simplefilter("ignore")


def weibull_shape(model):
    return model.params[1]


def mixture(x, c, **_):
    model = surpyval.MixtureModel.fit(x, c, dist=surpyval.Weibull, m=2)
    return min(model.params.tolist())[1]


def modes(x, c, mode, **_):
    surpyval.Weibull.fit(x, c)
    return [weibull_shape(surpyval.Weibull.fit(x, (mode != each).astype(int))) for each in (1, 2)][0]


def repairs(x, c, unit, **_):
    CrowAMSAA.fit(x, unit, c)
    return GeneralizedRenewal.fit(x, unit, c, kijima="i").model.params[1]


# Each gives one estimate, for comparison: a shape, or the normal's sd.
KINDS = {
    "loglogistic": lambda x, c: surpyval.LogLogistic.fit(x, c).params[1],
    "normal": lambda x, c: surpyval.Normal.fit(x, c).params[1],
    "threshold": lambda x, c: weibull_shape(surpyval.Weibull.fit(x, c, offset=True)),
    "mixture": mixture,
    "fixed shape": lambda x, c: surpyval.Weibull.fit(x, c, fixed={"beta": 2.0}).params[0],
    "late entry": lambda x, c, entry: weibull_shape(surpyval.Weibull.fit(x, c, tl=entry)),
    "modes": modes,
    "accelerated": lambda x, c, term: weibull_shape(surpyval.WeibullAFT.fit(x, term[:, None], c)),
    "repairs": repairs,
}

fit = KINDS[sys.argv[1]]
columns = {name: numpy.array(column) for name, column in json.load(sys.stdin).items()}

seconds = []
while len(seconds) < int(sys.argv[2]) and sum(seconds) < int(sys.argv[3]):
    started = time.process_time()
    estimate = fit(**columns)
    seconds.append(time.process_time() - started)
print(json.dumps({"version": surpyval.__version__, "seconds": seconds, "estimate": float(estimate)}))
