"""Model EL A in SimPy, in the style that the argument names: `pumps` or `pooled`."""

import json
import random
import sys
import time

import simpy

PUMPS, K = 60, 4
RATES = [0.001, 0.0012, 0.0017, 0.0021]
HORIZON = 5e6


class Pipeline:
    """The state and the crew. A subclass makes the pumps fail."""

    def __init__(self, env):
        self.env = env
        self.down = set()
        self.queue = []
        self.events = 0
        self.is_busy = False
        self.is_down = False

    def run_before(self, pump, down):
        run = 0
        while pump - run - 1 in down:
            run += 1
        return run

    def is_critical(self, pump, down):
        after = 0
        while pump + after + 1 in down:
            after += 1
        return self.run_before(pump, down) + after + 1 >= K

    def has_failed(self, down):
        return len(down) >= K and any(self.is_critical(pump, down) for pump in down)

    def rate(self, pump, down):
        return RATES[min(K - 1, self.run_before(pump, down))]

    def risk_after(self, repaired):
        down = self.down - {repaired}
        if self.has_failed(down):
            return float("inf")
        return sum(self.rate(pump, down) for pump in range(PUMPS) if pump not in down and self.is_critical(pump, down))

    def fail(self, pump):
        self.down.add(pump)
        self.queue.append(pump)
        self.changed(pump)
        if not self.is_busy:
            self.is_busy = True
            self.env.process(self.crew())

    def changed(self, pump):
        self.events += 1
        self.is_down = self.has_failed(self.down)

    def crew(self):
        while self.queue:
            pump = min(self.queue, key=self.risk_after) if len(self.down) >= K else self.queue[0]
            self.queue.remove(pump)
            yield self.env.timeout(random.lognormvariate(1.21, 0.8))
            self.down.remove(pump)
            self.changed(pump)
        self.is_busy = False


class Pumps(Pipeline):
    """SimPy's usual style: each pump is a process, which is interrupted when its load changes."""

    name = "a process for each pump"

    def __init__(self, env):
        super().__init__(env)
        self.repaired = {}
        self.pumps = [env.process(self.pump(pump)) for pump in range(PUMPS)]

    def pump(self, pump):
        while True:
            try:
                yield self.env.timeout(random.expovariate(self.rate(pump, self.down)))
            except simpy.Interrupt:
                continue
            if not self.is_down:
                self.repaired[pump] = self.env.event()
                self.fail(pump)
                yield self.repaired[pump]

    def changed(self, pump):
        super().changed(pump)
        if pump not in self.down:
            self.repaired.pop(pump).succeed()
        loaded = pump + 1
        while loaded in self.down:
            loaded += 1
        if loaded < PUMPS:
            self.pumps[loaded].interrupt()


class Pooled(Pipeline):
    """Written for speed: one process draws every failure by thinning, so no timeout is ever cancelled."""

    name = "one process for all failures"

    def __init__(self, env):
        super().__init__(env)
        env.process(self.failures())

    def failures(self):
        while True:
            yield self.env.timeout(random.expovariate(PUMPS * RATES[-1]))
            pump = int(random.random() * PUMPS)
            if not (self.is_down or pump in self.down or random.random() * RATES[-1] > self.rate(pump, self.down)):
                self.fail(pump)


random.seed(1)
pipeline = {"pumps": Pumps, "pooled": Pooled}[sys.argv[1]](simpy.Environment())
started = time.process_time()
pipeline.env.run(until=HORIZON)
rate = pipeline.events / (time.process_time() - started)
print(json.dumps({"name": f"SimPy {simpy.__version__}, {pipeline.name}", "rate": rate}))
