// First-order dead reckoning at zero latency, with the same trigger and the same totals as replay.
// Usage: dr1 FILE SAMPLES THRESHOLD. The file holds the columns x, y, vx and vy as doubles, at 20 Hz.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

int main(int argc, char **argv) {
  if (argc != 4) return 2;
  const size_t n = atol(argv[2]);
  const double threshold = atof(argv[3]), tick = 0.05;
  double *x = malloc(4 * n * sizeof *x), *y = x + n, *vx = y + n, *vy = vx + n;
  FILE *file = fopen(argv[1], "rb");
  if (!file || fread(x, sizeof *x, 4 * n, file) != 4 * n) return 1;

  // Touches every page, since some kernels map what fread wrote only on first use.
  volatile double touched = 0;
  for (size_t i = 0; i < 4 * n; i += 512) touched += x[i];

  const clock_t start = clock();
  double px = x[0], py = y[0], pvx = vx[0], pvy = vy[0], sum = 0, squares = 0, highest = 0;
  long packets = 1, age = 0;
  for (size_t i = 1; i < n; i++) {
    const double seconds = ++age * tick, dx = px + pvx * seconds - x[i], dy = py + pvy * seconds - y[i];
    double error = sqrt(dx * dx + dy * dy);
    if (error > threshold || age >= 100) {
      px = x[i], py = y[i], pvx = vx[i], pvy = vy[i];
      age = 0, error = 0, packets++;
    }
    sum += error, squares += error * error;
    if (error > highest) highest = error;
  }
  printf("%.9f %ld %.12g %.12g %.12g\n", (double)(clock() - start) / CLOCKS_PER_SEC, packets, sum / n, sqrt(squares / n), highest);
}
