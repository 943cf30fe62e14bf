// Importance sampling without splitting: failures are made likelier, earlier, and closer to the pumps that are down.
#pragma once
#include "importance.h"

// Fails a pump in proportion to its hazard times the importance that would follow. Returns the likelihood ratio.
static double fail_near_others(Pipeline *line, double pump_fails) {
  double chances[MAX_K + 1], steps[PUMPS + 1] = {0};  // the importance after a failure, as changes from pump to pump
  fill_cut_set_chances(chances, pump_fails);
  for (int first = 0; first + model.k <= PUMPS; first++) {
    int down = down_in_cut_set(line->down, first);
    steps[first] += chances[down + 1] - chances[down];
    steps[first + model.k] -= chances[down + 1] - chances[down];
  }
  double after[PUMPS], odds[PUMPS], running = importance(line->down, pump_fails), total = 0;
  for (int pump = 0; pump < PUMPS; pump++) after[pump] = running += steps[pump];
  FOR_EACH(pump, all_but(line->down)) {
    total += odds[pump] = rate_of(line->down, pump) * wear_of(line, pump) * after[pump];
  }
  int chosen = 0;
  double share = uniform() * total, mean_after = total / total_hazard(line).now;
  FOR_EACH(pump, all_but(line->down)) {
    chosen = pump;
    if ((share -= odds[pump]) < 0) break;
  }
  fail(line, chosen);
  return mean_after / after[chosen];
}

// Moves to a failure that is known to come, given its natural chance. Returns the likelihood ratio. Mostly the failure
// is drawn as the first of all those that are still needed, so that the others have time.
static double hasten_failure(Pipeline *line, Hazard hazard, double natural) {
  const double HASTENED = 0.8;
  int needed = line->down && natural < 0.4 ? model.k - line->level : 1;
  double later = uniform(), density = needed;  // `later` is the share of natural failures that come after this one
  if (needed > 1 && uniform() < HASTENED) later = pow(later, 1.0 / needed);
  for (int i = 1; i < needed; i++) density *= later;
  pass_time(line, line->now + time_to(hazard, -log1p(natural * (later - 1))));
  return 1 / (1 - HASTENED + HASTENED * density);
}

// The chance to give a failure before the repair ends: its part of the importance that is to come.
static double biased_chance(const Pipeline *line, double natural, double pump_fails) {
  if (line->repair_ends >= model.mission || (long_run() && line->queued == 1)) return 1;
  double span = fmin(model.mission - line->repair_ends, MEAN_REPAIR * (line->queued + 0.5));
  double if_repair = (1 - natural) * importance(line->down ^ ONLY(line->queue[0]), pump_chance(line, span));
  double gain = 1 + (model.k - line->level) / (PUMPS * pump_fails);
  double if_failure = natural * gain * importance(line->down, pump_fails);
  return fmax(natural, fmin(if_failure / (if_failure + if_repair), 0.92));
}

static void bias(Pipeline *line, double weight) {
  do {
    if (line->level == model.k) {
      crude(line, weight);
      return;
    }
    events++;
    weight *= begin_long_repair(line);
    Hazard hazard = total_hazard(line);
    double span = fmin(line->repair_ends, model.mission) - line->now;
    double natural = -expm1(-span * (hazard.now + hazard.slope * span / 2));
    double pump_fails = pump_chance(line, line->down ? time_at_risk(line) : fmin(span, 2 * MEAN_REPAIR));
    double biased = biased_chance(line, natural, pump_fails);
    if (uniform() < biased) {
      weight *= natural / biased * hasten_failure(line, hazard, natural);
      weight *= fail_near_others(line, pump_fails);
    } else {
      weight *= (1 - natural) / (1 - biased);
      pass_time(line, line->repair_ends);
      finish_repair(line);
    }
  } while (goes_on(line, weight));
}
