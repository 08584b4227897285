// The default bank's prediction, with the arithmetic of lib/mechanisms/neuro/predictor.ts and its sizes as constants.
// usage: predict FILE ticks predictions tickSeconds. Prints processor seconds, and the sum of |vx| + |vy| as a check.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { K = 3, N = 16, M = 8, D = 2, Q = 10 };

static struct {
  double centre[N], radius[N];
  struct { double w[M][N + 1], u[D][M + 1], centre[D], radius[D]; } net[Q];
} bank;

static inline double fast_tanh(double x) {
  double y = (x > 16 ? 16 : x < -16 ? -16 : x) * 0.25, z = y * y;
  double p = y * (135135 + z * (17325 + z * (378 + z))), q = 135135 + z * (62370 + z * (3150 + z * 28));
  double p2 = 2 * (p * q), q2 = p * p + q * q;
  return 2 * (p2 * q2) / (p2 * p2 + q2 * q2);
}

int main(int argc, char **argv) {
  if (argc != 5) return 2;
  int ticks = atoi(argv[2]), predictions = atoi(argv[3]);
  double h = atof(argv[4]), *vx = malloc(3 * ticks * sizeof *vx), *vy = vx + ticks, *yaw = vy + ticks, gain[N], sum = 0;
  FILE *file = fopen(argv[1], "rb");
  if (!file || fread(&bank, sizeof bank, 1, file) != 1 || fread(vx, 3 * ticks * sizeof *vx, 1, file) != 1) return 1;
  for (int a = 0; a < N; a++) gain[a] = 1 / bank.radius[a];

  clock_t start = clock();
  for (int i = 0; i < predictions; i++) {
    int now = i % ticks;
    double x[N], hidden[Q][M], v[D] = {vx[now], vy[now]}, end[D] = {v[0] * h, v[1] * h};
    for (int ago = 0; ago <= K; ago++) {
      int t = now > ago ? now - ago : 0;
      x[4 * ago] = vx[t], x[4 * ago + 1] = vy[t], x[4 * ago + 2] = cos(yaw[t]), x[4 * ago + 3] = sin(yaw[t]);
    }
    for (int a = 0; a < N; a++) x[a] = (x[a] - bank.centre[a]) * gain[a];
    for (int n = 0; n < Q; n++) {
      for (int j = 0; j < M; j += 4) {
        double(*w)[N + 1] = bank.net[n].w + j, s0 = w[0][N], s1 = w[1][N], s2 = w[2][N], s3 = w[3][N];
        for (int a = 0; a < N; a++) s0 += w[0][a] * x[a], s1 += w[1][a] * x[a], s2 += w[2][a] * x[a], s3 += w[3][a] * x[a];
        hidden[n][j] = s0, hidden[n][j + 1] = s1, hidden[n][j + 2] = s2, hidden[n][j + 3] = s3;
      }
    }
    for (int n = 0; n < Q; n++) for (int j = 0; j < M; j++) hidden[n][j] = fast_tanh(hidden[n][j]);
    for (int n = 0; n < Q; n++) {
      for (int o = 0; o < D; o++) {
        double y = bank.net[n].u[o][M];
        for (int j = 0; j < M; j++) y += bank.net[n].u[o][j] * hidden[n][j];
        end[o] += (v[o] + bank.net[n].centre[o] + bank.net[n].radius[o] * y) * h;
      }
    }
    double scale = sqrt(v[0] * v[0] + v[1] * v[1]) / sqrt(end[0] * end[0] + end[1] * end[1]);
    sum += fabs(end[0] * scale) + fabs(end[1] * scale);
  }
  printf("%f %.17g\n", (double)(clock() - start) / CLOCKS_PER_SEC, sum);
}
