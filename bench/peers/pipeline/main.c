// The sixty-pump pipeline in plain C, for Meantime to be timed against. It shares no code with Meantime.
//   cc -O2 main.c -o pipeline -lm && ./pipeline ELA 25 restart 2
// It runs until it has ±5% or its seconds are spent, and forecasts the CPU time to ±10%. Pilots are not timed.
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "bias.h"
#include "restart.h"
#include "window.h"

static const char USAGE[] =
    "Usage: pipeline MODEL TIME METHOD SECONDS [SEED]\n"
    "  MODEL   ELA to ELF, WLA to WLF, or WLA' for old pumps\n"
    "  TIME    the mission's length for unreliability, or 0 for long-run unavailability\n"
    "  METHOD  crude, restart, window or bias\n";

static enum { CRUDE, RESTART, WINDOW, BIAS, METHODS } method;
static const char *const METHOD_NAMES[METHODS] = {"crude", "restart", "window", "bias"};
static Pipeline at_start, line;

static void run_path(void) {
  void (*sampler)(Pipeline *, double) = method == WINDOW ? window : bias;
  if (!long_run()) line = at_start;
  if (method == CRUDE) crude(&line, 1);
  else if (method == RESTART) restart(&line);
  else if (!long_run()) sampler(&line, 1);
  else {
    // The sampler scores a copy. The pipeline itself goes on unbiased, to keep the clock and the pumps' ages right.
    next_event(&line, 0);
    Pipeline copy = line;
    sampler(&copy, 1);
    crude(&line, 0);
  }
}

// Scores one mission, or enough of the long run to be nearly independent of the last. Returns what to divide it by.
static double run_sample(void) {
  double began = line.now;
  score = 0;
  do run_path();
  while (long_run() && line.now < began + 3 * model.mean_life);
  return long_run() ? line.now - began : 1;
}

static double seconds_since(clock_t start) { return (clock() - start) / (double)CLOCKS_PER_SEC; }

static void estimate(double most_seconds) {
  const double LEAST_SECONDS = 0.25;  // a shorter run may miss the rare heavy paths, and so forecast too little
  double samples = 0, divisor = 0, sum = 0, squares = 0, half_width, seconds;
  clock_t start = clock();
  events = 0;
  do {
    for (long long pause = events + 20000; events < pause; samples++) {
      divisor += run_sample();
      sum += score;
      squares += score * score;
    }
    half_width = sum > 0 ? 1.96 * sqrt(squares - sum * sum / samples) / sum : INFINITY;
    seconds = seconds_since(start);
  } while (seconds < most_seconds && (half_width > 0.05 || seconds < LEAST_SECONDS));
  printf("%s %.4g ± %.1f%%  ", long_run() ? "unavailability" : "unreliability", sum / divisor, 100 * half_width);
  printf("cpu-to-10%% %.3g s  %.3g Mevents/s\n", seconds * half_width * half_width / 0.01, events / seconds / 1e6);
}

int main(int count, char **words) {
  bool complete = count == 5 || count == 6;
  while (complete && method < METHODS && strcmp(words[3], METHOD_NAMES[method])) method++;
  if (!complete || method == METHODS || !choose_model(words[1], strtod(words[2], NULL))) {
    fputs(USAGE, stderr);
    return 2;
  }
  random_state = count == 6 ? strtoull(words[5], NULL, 10) : 1;
  line = at_start = new_pipeline();
  while (long_run() && line.now < 50 * model.mean_life) crude(&line, 0);  // until the pumps' ages have mixed
  if (method == RESTART) tune_restart(run_path);
  if (method == WINDOW) tune_window(run_path);
  estimate(strtod(words[4], NULL));
}
