"""Model EL A in SimPy, written for speed: one process draws the pooled next failure, and one is the crew."""

import json
import random
import time

import simpy

PUMPS, K = 60, 4
RATES = [0.001, 0.0012, 0.0017, 0.0021]
HORIZON = 1e7


class Pipeline:
    def __init__(self, env):
        self.env = env
        self.down = set()
        self.queue = []
        self.events = 0
        self.is_busy = False
        self.is_down = False
        env.process(self.failures())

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

    def failures(self):
        # Thinning: candidates come at the highest rate, so no timeout is ever cancelled.
        while True:
            yield self.env.timeout(random.expovariate(PUMPS * RATES[-1]))
            pump = int(random.random() * PUMPS)
            if self.is_down or pump in self.down or random.random() * RATES[-1] > self.rate(pump, self.down):
                continue
            self.events += 1
            self.down.add(pump)
            self.queue.append(pump)
            self.is_down = self.has_failed(self.down)
            if not self.is_busy:
                self.is_busy = True
                self.env.process(self.crew())

    def crew(self):
        while self.queue:
            pump = min(self.queue, key=self.risk_after) if len(self.down) >= K else self.queue[0]
            self.queue.remove(pump)
            yield self.env.timeout(random.lognormvariate(1.21, 0.8))
            self.events += 1
            self.down.remove(pump)
            self.is_down = self.has_failed(self.down)
        self.is_busy = False


random.seed(1)
pipeline = Pipeline(simpy.Environment())
started = time.process_time()
pipeline.env.run(until=HORIZON)
print(json.dumps({"name": f"SimPy {simpy.__version__}", "rate": pipeline.events / (time.process_time() - started)}))
