// Failures and repairs, and crude simulation. A path is one mission or, in the long run, lasts until all pumps work.
#pragma once
#include "model.h"

static double score;  // the weighted failures of missions, or the weighted downtime of the long run
static long long events;

static inline void pass_time(Pipeline *line, double until) {
  line->total_age += (until - line->now) * (PUMPS - line->queued);
  line->now = until;
}

static inline void fail(Pipeline *line, int pump) {
  line->down |= ONLY(pump);
  line->level = level_of(line->down);
  line->queue[line->queued++] = pump;
  line->total_age -= line->now - line->renewed[pump];
}

static inline void finish_repair(Pipeline *line) {
  int pump = line->queue[0];
  line->down ^= ONLY(pump);
  line->level = level_of(line->down);
  if (--line->queued) memmove(line->queue, line->queue + 1, line->queued);
  line->renewed[pump] = line->now;
  line->repair_ends = INFINITY;
}

// Draws a working pump in proportion to its hazard: from the extra loads first, and then from the basic one.
static int pump_to_fail(const Pipeline *line) {
  double share = uniform() * total_hazard(line).now;
  FOR_EACH(pump, loaded(line->down)) {
    share -= (rate_of(line->down, pump) - model.rate[0]) * wear_of(line, pump);
    if (share < 0) return pump;
  }
  int chosen = 0;
  if (model.ageing) {
    double age = share / model.rate[0];
    FOR_EACH(pump, all_but(line->down)) {
      chosen = pump;
      if ((age -= line->now - line->renewed[pump]) < 0) break;
    }
  } else {
    do chosen = PUMPS * uniform();
    while (line->down & ONLY(chosen));
  }
  return chosen;
}

// The system's failure intensity if this pump were as good as new.
static double risk_after(const Pipeline *line, int repaired) {
  Set down = line->down ^ ONLY(repaired), critical = 0;
  int level = level_of(down);
  if (level != model.k - 1) return level == model.k ? INFINITY : 0;
  for (int first = 0; first + model.k <= PUMPS; first++)
    if (down_in_cut_set(down, first) == level) critical |= (ONLY(model.k) - 1) << first & ~down;
  if (model.ageing) critical &= ~ONLY(repaired);
  double risk = 0;
  FOR_EACH(pump, critical) risk += rate_of(down, pump) * wear_of(line, pump);
  return risk;
}

static void put_least_risk_first(Pipeline *line) {
  int best = 0;
  double least = INFINITY;
  for (int place = 0; place < line->queued && least > 0; place++) {
    double risk = risk_after(line, line->queue[place]);
    if (risk < least * 0.999999999) {  // rounding must not break a tie
      least = risk;
      best = place;
    }
  }
  int pump = line->queue[best];
  memmove(line->queue + 1, line->queue, best);
  line->queue[0] = pump;
}

static inline bool repair_is_due(const Pipeline *line) { return line->queued && line->repair_ends == INFINITY; }

// The repair's length is given as a standard normal variate.
static inline void set_repair_length(Pipeline *line, double z) {
  line->repair_ends = line->repair_began + exp(REPAIR_MU + REPAIR_SIGMA * z);
}

static inline void begin_repair(Pipeline *line, double z) {
  if (line->level >= model.k - 1) put_least_risk_first(line);
  line->repair_began = line->now;
  set_repair_length(line, z);
}

// Says whether a path goes on after an event, and scores a mission that has failed.
static inline bool goes_on(const Pipeline *line, double weight) {
  if (long_run()) return line->down != 0;
  if (line->level == model.k) score += weight;
  return line->level < model.k;
}

// Simulates one event without bias, and says whether the path goes on. No pump fails while the pipeline is stopped.
static bool next_event(Pipeline *line, double weight) {
  events++;
  if (repair_is_due(line)) begin_repair(line, normal());
  double failure = INFINITY;
  if (line->level < model.k) failure = line->now + time_to(total_hazard(line), exponential());
  else score += weight * (line->repair_ends - line->now);
  bool fails = failure < line->repair_ends;
  double next = fails ? failure : line->repair_ends;
  if (next >= model.mission) return false;
  pass_time(line, next);
  if (fails) fail(line, pump_to_fail(line));
  else finish_repair(line);
  return goes_on(line, weight);
}

static void crude(Pipeline *line, double weight) {
  while (next_event(line, weight)) continue;
}
