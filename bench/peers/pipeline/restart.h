// RESTART as in Villén-Altamirano (2010). The thresholds are the levels from 1 to k - 1, or from 2 in the long run.
#pragma once
#include "events.h"

static int trials[MAX_K + 1] = {1, 1, 1, 1, 1, 1, 1};  // how many paths leave each threshold, for one that reaches it
static double crossings[MAX_K + 1];                    // weighted, and upward; at level 0, the number of paths

// A retrial that kept the end of the current repair would be too much like its parent.
static void redraw_repair(Pipeline *line) {
  if (line->repair_ends == INFINITY) return;
  set_repair_length(line, normal_beyond((log(line->now - line->repair_began) - REPAIR_MU) / REPAIR_SIGMA));
}

// Follows a trial until it drops below the threshold at which it was made.
static void follow_trial(Pipeline *line, int threshold, double weight) {
  for (bool alive = true; alive && line->level >= threshold;) {
    int from = line->level;
    alive = next_event(line, weight);
    if (line->level < from) weight *= trials[from];
    if (line->level <= from) continue;
    crossings[line->level] += weight;
    weight /= trials[line->level];
    for (int trial = 1; trial < trials[line->level]; trial++) {
      Pipeline retrial = *line;
      redraw_repair(&retrial);
      follow_trial(&retrial, line->level, weight);
    }
  }
}

static void restart(Pipeline *line) {
  crossings[0]++;
  follow_trial(line, 0, 1);
}

// Sets the trials by the paper's Equation 2, from pilots that each reach one level higher.
static void tune_restart(void (*run_path)(void)) {
  int lowest = long_run() ? 2 : 1;
  for (int top = lowest; top < model.k; top++) {
    memset(crossings, 0, sizeof crossings);
    trials[top] = trials[top - 1];
    double weight = 1;
    for (int level = lowest; level <= top; level++) weight /= trials[level];
    while (crossings[top + 1] < 50 * weight) run_path();
    for (int level = lowest; level <= top; level++) {
      double into = fmin(1, crossings[level] / crossings[level - 1]), onward = crossings[level + 1] / crossings[level];
      trials[level] = ceil(1 / sqrt(into * onward) - 0.5);
      if (trials[level] < 1) trials[level] = 1;
    }
  }
}
