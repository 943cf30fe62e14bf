// The pipeline of notebooks/models/pipelines.ts: its parameters, its state and its hazards.
#pragma once
#include <stdbool.h>
#include <string.h>

#include "random.h"

enum { PUMPS = 60, MAX_K = 6 };
static const double REPAIR_MU = 1.21, REPAIR_SIGMA = 0.8, MEAN_REPAIR = 4.62;

// One bit for each pump.
typedef uint64_t Set;
#define ONLY(pump) ((Set)1 << (pump))
#define FOR_EACH(pump, set) for (Set rest = (set), pump; rest && (pump = __builtin_ctzll(rest), 1); rest &= rest - 1)

static struct {
  int k;               // so many neighbours down stop the pipeline
  bool ageing;         // Rayleigh lives, or else exponential ones
  double rate[MAX_K];  // the hazard, or its slope, by the length of the run of down pumps just upstream
  double mean_life, first_age;
  double mission;        // infinite for the long run
  int ones[1 << MAX_K];  // the number of bits in each small set
} model;

typedef struct {
  double now;
  Set down;
  int level;                         // the most pumps down in any cut set, which is any k neighbours
  double repair_began, repair_ends;  // the end is infinite while the crew is idle
  int queued;
  uint8_t queue[PUMPS];  // the down pumps: first the one under repair, then the others as they failed
  double total_age;      // of the pumps that are up
  double renewed[PUMPS];
} Pipeline;

// Takes a name from ELA to WLF. A prime after it makes the pumps old at the start.
static bool choose_model(const char *name, double mission) {
  static const double LOADS[] = {1, 1.2, 1.7, 2.1, 2.5, 2.9}, RATES[] = {1e-3, 3e-4, 1e-4};
  static const double SLOPES_OF_WL_D[] = {1.57e-5, 2.26e-5, 4.54e-5, 6.93e-5, 9.82e-5, 1.149e-4};
  if ((strncmp(name, "EL", 2) && strncmp(name, "WL", 2)) || name[2] < 'A' || name[2] > 'F') return false;
  if (name[3] && strcmp(name + 3, "'")) return false;
  model.k = name[2] < 'D' ? 4 : 6;
  model.ageing = name[0] == 'W';
  model.mean_life = 1 / RATES[(name[2] - 'A') % 3];
  model.first_age = name[3] ? 640 : 0;
  model.mission = mission > 0 ? mission : INFINITY;
  for (int run = 0; run < MAX_K; run++) {
    double rate = LOADS[run] / model.mean_life;
    double slope = name[2] == 'D' ? SLOPES_OF_WL_D[run] : asin(1) * rate * rate;
    model.rate[run] = model.ageing ? slope : rate;
  }
  for (int set = 1; set < 1 << MAX_K; set++) model.ones[set] = model.ones[set / 2] + set % 2;
  return true;
}

static Pipeline new_pipeline(void) {
  Pipeline line = {.repair_ends = INFINITY, .total_age = PUMPS * model.first_age};
  for (int pump = 0; pump < PUMPS; pump++) line.renewed[pump] = -model.first_age;
  return line;
}

static inline bool long_run(void) { return model.mission == INFINITY; }
static inline Set all_but(Set set) { return (ONLY(PUMPS) - 1) & ~set; }
static inline int down_in_cut_set(Set down, int first) { return model.ones[down >> first & (ONLY(model.k) - 1)]; }

static inline int level_of(Set down) {
  int level = 0;
  FOR_EACH(pump, down) {
    int count = down_in_cut_set(down, pump);
    if (count > level) level = count;
  }
  return level;
}

// A working pump's hazard is its rate times its wear.
static inline double rate_of(Set down, int pump) { return model.rate[__builtin_clzll(~(down << (63 - pump) << 1))]; }
static inline double wear_of(const Pipeline *line, int pump) {
  return model.ageing ? line->now - line->renewed[pump] : 1;
}

// The working pumps that carry more than the basic load.
static inline Set loaded(Set down) { return down << 1 & all_but(down); }

// The hazard of all working pumps together, which is a straight line in time until the next event.
typedef struct {
  double now, slope;
} Hazard;

static inline Hazard total_hazard(const Pipeline *line) {
  double rates = model.rate[0] * (PUMPS - line->queued), aged = model.rate[0] * line->total_age;
  FOR_EACH(pump, loaded(line->down)) {
    double extra = rate_of(line->down, pump) - model.rate[0];
    rates += extra;
    aged += extra * wear_of(line, pump);
  }
  return model.ageing ? (Hazard){aged, rates} : (Hazard){rates, 0};
}

// The time in which the integral of a hazard grows to `exposure`.
static inline double time_to(Hazard hazard, double exposure) {
  if (!model.ageing) return exposure / hazard.now;
  return 2 * exposure / (hazard.now + sqrt(hazard.now * hazard.now + 2 * hazard.slope * exposure));
}
