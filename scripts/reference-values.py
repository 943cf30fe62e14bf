"""Writes the mpmath values that the special functions and distributions are tested against.

Run from the project's root, with mpmath installed: python3 scripts/reference-values.py
"""

import json

import mpmath as mp

mp.mp.dps = 60

TAILS = [1e-300, 1e-100, 1e-20, 1e-6, 0.01, 0.2, 0.45]
EXPOSURES = [1e-14, 1e-7, 1e-3, 0.02, 1, 30]
DISTRIBUTIONS = [
    {"family": "exponential", "rate": 0.003},
    {"family": "exponential", "mean": 7e12},
    *({"family": "weibull", "shape": shape, "scale": 1128} for shape in [0.3, 1, 1.5, 2, 8]),
    *({"family": "gamma", "shape": shape, "scale": 0.25} for shape in [1e-4, 0.14, 0.5, 1, 1.1, 3, 9.5, 42.5, 99, 100, 1000, 2.5e4]),
    *({"family": "lognormal", "mu": mu, "sigma": sigma} for mu, sigma in [(0, 0.05), (1.21, 0.8), (-3, 2), (20, 9)]),
    *({"family": "loglogistic", "shape": shape, "scale": 950} for shape in [1.2, 3, 20]),
    *({"family": "normal", "mean": mean, "sd": 90} for mean in [10, 200, 1000]),
    *({"family": "weibull", "shape": shape, "scale": 64, "threshold": 15} for shape in [1, 2.5]),
    {
        "family": "mixture",
        "parts": [
            {"weight": 0.25, "distribution": {"family": "weibull", "shape": 1.5, "scale": 100}},
            {"weight": 0.75, "distribution": {"family": "lognormal", "mu": 7, "sigma": 0.3}},
        ],
    },
]


def functions(family, **parameters):
    """The density, the lower and upper tails as a pair, and the mean."""
    if family == "mixture":
        parts = [(mp.mpf(part["weight"]), functions(**part["distribution"])) for part in parameters["parts"]]
        mix = lambda pick: sum(weight * pick(*part) for weight, part in parts)
        both = lambda t: tuple(mix(lambda _, tails, __: tails(t)[side]) for side in (0, 1))
        return lambda t: mix(lambda density, *_: density(t)), both, mix(lambda *part: part[2])
    p = {name: mp.mpf(value) for name, value in parameters.items()}
    if family == "exponential":
        return functions("weibull", shape=1, scale=p.get("mean") or 1 / p["rate"])
    if family == "lognormal":
        z = lambda t: (mp.log(t) - p["mu"]) / p["sigma"]
        mean = mp.exp(p["mu"] + p["sigma"] ** 2 / 2)
        return lambda t: mp.npdf(z(t)) / (p["sigma"] * t), lambda t: (mp.ncdf(z(t)), mp.ncdf(-z(t))), mean
    if family == "normal":
        centre, sd = p["mean"], p["sd"]
        kept = mp.ncdf(centre / sd)

        def truncated(t):
            with mp.workdps(400):
                return (mp.ncdf(t, centre, sd) - mp.ncdf(0, centre, sd)) / kept, mp.ncdf(centre, t, sd) / kept

        return lambda t: mp.npdf(t, centre, sd) / kept, truncated, centre + sd * mp.npdf(centre / sd) / kept
    if "threshold" in p:
        start = p.pop("threshold")
        density, tails, mean = functions(family, **p)
        return lambda t: density(t - start), lambda t: tails(t - start), start + mean
    shape, scale = p["shape"], p["scale"]
    if family == "loglogistic":
        odds = lambda t: (t / scale) ** shape
        density = lambda t: shape / t * odds(t) / (1 + odds(t)) ** 2
        return density, lambda t: (odds(t) / (1 + odds(t)), 1 / (1 + odds(t))), scale / mp.sinc(mp.pi / shape)
    if family == "weibull":
        spent = lambda t: (t / scale) ** shape
        density = lambda t: shape / t * spent(t) * mp.exp(-spent(t))
        return density, lambda t: (-mp.expm1(-spent(t)), mp.exp(-spent(t))), scale * mp.gamma(1 + 1 / shape)

    def kernel(x):
        return mp.exp(shape * mp.log(x) - x - mp.loggamma(shape))

    def tails(t):
        x = t / scale
        if x > shape + 10 * mp.sqrt(shape) + 30:
            fraction = 0  # Legendre's, since mpmath's own routine stalls at large shapes
            for n in range(100, 0, -1):
                fraction = n * (shape - n) / (x - shape + 2 * n + 1 + fraction)
            upper = kernel(x) / (x - shape + 1 + fraction)
            return 1 - upper, upper
        lower = kernel(x) / shape * mp.hyp1f1(1, shape + 1, x, maxterms=10**6)
        return lower, 1 - lower

    return lambda t: kernel(t / scale) / t, tails, shape * scale


def solve(increasing, start, step):
    """The root of an increasing function, by outward steps and then false position."""
    direction = 1 if increasing(start) < 0 else -1
    while increasing(start + direction * step) * direction < 0:
        start, step = start + direction * step, 1.5 * step
    low, high = sorted([start, start + direction * step])
    for _ in range(8):
        middle = (low + high) / 2
        low, high = (middle, high) if increasing(middle) < 0 else (low, middle)
    return mp.findroot(increasing, (low, high), solver="anderson", tol=1e-45, maxsteps=200)


def distribution_case(distribution):
    density, tails, mean = functions(**distribution)

    def spent(time):
        lower, upper = tails(time)
        return -mp.log1p(-lower) if lower < 0.5 else -mp.log(upper)

    start = distribution.get("threshold", 0)

    def time_at(target):
        return start + mp.exp(solve(lambda y: mp.log(spent(start + mp.exp(y)) / target), mp.log(mean), mp.mpf("0.01")))

    targets = [-mp.log1p(-tail) for tail in TAILS] + [-mp.log(tail) for tail in reversed(TAILS)]
    times = [mp.mpf(float(time_at(target))) for target in targets if target > spent(start * mp.mpf(1.001) + 1e-300)]
    ages = [time for time in times if 1e-7 < spent(time) < 250][::2]
    return {
        "distribution": distribution,
        "mean": mean,
        # time, density, CDF, survival, log survival, hazard
        "points": [[t, density(t), *tails(t), -spent(t), density(t) / tails(t)[1]] for t in times],
        # age, exposure, residual life
        "residuals": [[age, e, time_at(spent(age) + e) - age] for age in ages for e in EXPOSURES],
    }


def student_quantile(probability, degrees):
    """For a probability under a half."""
    tail = lambda t: mp.betainc(degrees / 2, 0.5, 0, degrees / (degrees + t * t), regularized=True) / 2
    return -mp.exp(solve(lambda y: mp.log(probability / tail(mp.exp(y))), mp.mpf(0), mp.mpf("0.1")))


def special_functions():
    xs = [mp.mpf(x) for x in [1e-200, 1e-9, 0.01, 0.49, 0.51, 0.999, 1.46, 1.5, 2.001, 2.5, 3.7, 9.99, 10, 171.5, 1e7, 1e15]]
    return {
        "logGamma": [[x, mp.loggamma(x)] for x in xs],
        "normalQuantile": [[p, solve(lambda z: mp.log(mp.ncdf(z) / p), mp.mpf(0), 1)] for p in TAILS + [0.6, 0.975]],
        "studentQuantile": [
            [p, degrees, student_quantile(p, mp.mpf(degrees))]
            for p in [1e-30, 1e-6, 0.025, 0.3]
            for degrees in [0.5, 1, 2, 4.5, 39, 400, 1500, 20000]
        ],
    }


def write(path, value):
    with open(path, "w") as file:
        file.write(json.dumps(value, default=float).replace("]], ", "]],\n").replace("}, {", "},\n{") + "\n")


write("test/math/fixtures/mpmath.json", special_functions())
write("test/distributions/fixtures/mpmath.json", [distribution_case(each) for each in DISTRIBUTIONS])
