// A weight window: paths are split or thinned so that each is expected to add about as much to the score.
#pragma once
#include "importance.h"

static double ideal_share = 1;  // of weight times importance

static void window(Pipeline *line, double weight) {
  do {
    weight *= begin_long_repair(line);
    if (!line->down || line->level == model.k) continue;
    double shares = weight * importance(line->down, pump_chance(line, time_at_risk(line))) / ideal_share;
    if (shares < 0.5) {
      double survival = shares > 0.03 ? shares : 0.03;
      if (uniform() >= survival) return;
      weight /= survival;
    } else if (shares >= 2) {
      int copies = shares < 1e5 ? shares : 1e5;
      weight /= copies;
      while (--copies) {
        Pipeline copy = *line;
        if (next_event(&copy, weight)) window(&copy, weight);
      }
    }
  } while (next_event(line, weight));
}

// Lowers the ideal share until one path in fifty scores, or paths take a hundred events each.
static void tune_window(void (*run_path)(void)) {
  const int PATHS = 5000;
  int scored;
  do {
    ideal_share /= 2;
    events = scored = 0;
    for (int path = 0; path < PATHS; path++) {
      score = 0;
      run_path();
      scored += score > 0;
    }
  } while (scored < PATHS / 50 && events < PATHS * 100);
}
