// What the two faster samplers share: a guess at the chance of failure, and repairs that are made to last.
#pragma once
#include "events.h"

// A rough chance that a pump near the down ones fails in the next `span` of time.
static double pump_chance(const Pipeline *line, double span) {
  double wear = model.ageing ? line->total_age / (PUMPS - line->queued) + span / 2 : 1;
  double chance = model.rate[1] * wear * span;
  return chance < 0.5 ? chance : 0.5;
}

// The time that further failures have, roughly: until the crew has caught up, or the mission is over.
static double time_at_risk(const Pipeline *line) {
  double busy = line->repair_ends - line->now + MEAN_REPAIR * (line->queued - 0.75), left = model.mission - line->now;
  return busy < left ? busy : left;
}

// The chance that a cut set fails, by how many of its pumps are down already.
static inline void fill_cut_set_chances(double *chances, double pump_fails) {
  chances[model.k] = 1;
  for (int down = model.k; down > 0; down--) chances[down - 1] = chances[down] * pump_fails;
}

// The sum of those chances over all cut sets.
static double importance(Set down, double pump_fails) {
  double chances[MAX_K + 1];
  fill_cut_set_chances(chances, pump_fails);
  int cut_sets = PUMPS - model.k + 1;
  Set begun = 0;
  for (int offset = 0; offset < model.k; offset++) begun |= down >> offset;
  double sum = cut_sets * chances[0];
  FOR_EACH(first, begun & (ONLY(cut_sets) - 1)) sum += chances[down_in_cut_set(down, first)] - chances[0];
  return sum;
}

// Begins a repair if one is due, and returns the likelihood ratio. The chance of n failures in a repair grows as the
// nth power of its length, and a lognormal density times that power is the same one with its normal variate moved by
// n sigma. So the long run draws n evenly, up to the number of failures that would stop the pipeline.
static double begin_long_repair(Pipeline *line) {
  if (!repair_is_due(line)) return 1;
  int most = long_run() && line->queued <= 3 ? model.k - line->level : 0;
  if (most < 2) {
    begin_repair(line, normal());
    return 1;
  }
  double z = normal() + REPAIR_SIGMA * (int)((most + 1) * uniform());
  begin_repair(line, z);
  double density = 1, term = 1, growth = exp(REPAIR_SIGMA * (z - REPAIR_SIGMA / 2));
  for (int n = 1; n <= most; n++) {
    density += term *= growth;
    growth *= exp(-REPAIR_SIGMA * REPAIR_SIGMA);
  }
  return (most + 1) / density;
}
