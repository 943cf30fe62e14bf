// Random numbers. The generator is SplitMix64, and the normal variates are by Marsaglia's polar and tail methods.
#pragma once
#include <math.h>
#include <stdint.h>

static uint64_t random_state;

// Never 0 or 1, so that its logarithm is safe.
static inline double uniform(void) {
  uint64_t bits = random_state += 0x9e3779b97f4a7c15;
  bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
  return (int64_t)((bits ^ bits >> 31) >> 11 | 1) * 0x1p-53;
}

static inline double exponential(void) { return -log(uniform()); }

static double normal(void) {
  double x, y, square;
  do {
    x = 2 * uniform() - 1;
    y = 2 * uniform() - 1;
    square = x * x + y * y;
  } while (square >= 1);
  return x * sqrt(-2 * log(square) / square);
}

static double normal_beyond(double least) {
  double z;
  if (least < 0.4) {
    do z = normal();
    while (z <= least);
  } else {
    do z = sqrt(least * least + 2 * exponential());
    while (z * uniform() > least);
  }
  return z;
}
