/* One policy in Tang and Zhou's default world, as tightly as plain C allows: one fused pass over the entities, a
   rotation in place of sines, and a heap for the top few. Usage: circles POLICY ENTITIES CAPACITY SECONDS.
   Prints its processor seconds, and the total time-space inconsistency after a sixth of the time. */
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define FRAME 0.025
#define EPSILON 0.1
#define DELAY_FRAMES 4
#define RING 64

enum { ROUND_ROBIN, SPACE, TOTAL, TWO_NORM, MAX };
typedef struct { double x, y, vx, vy; int frame; } State;
typedef struct { double x, y, omega, cos, sin, past, open; State sent, shown; } Entity;
typedef struct { int entity; State state; } Update;
typedef struct { double priority; int entity; } Rank;

static uint64_t seed = 88172645463325252ull;
static double uniform(void) {
  seed ^= seed << 13, seed ^= seed >> 7, seed ^= seed << 17;
  return (seed >> 11) * 0x1p-53;
}

static State state_of(const Entity *e, int frame) {
  return (State){e->x, e->y, -e->omega * e->y, e->omega * e->x, frame};
}

static void draw_speed(Entity *e) {
  e->omega = M_PI * (0.01 + 0.08 * uniform());
  e->cos = cos(e->omega * FRAME), e->sin = sin(e->omega * FRAME);
}

static inline double priority_of(Entity *e, int frame, int policy) {
  int age = frame - e->sent.frame;
  if (policy == ROUND_ROBIN) return age;
  double dx = e->sent.x + e->sent.vx * age * FRAME - e->x, dy = e->sent.y + e->sent.vy * age * FRAME - e->y;
  double sx = (e->sent.vx + e->omega * e->y) * FRAME, sy = (e->sent.vy - e->omega * e->x) * FRAME;
  double ex = dx + DELAY_FRAMES * sx, ey = dy + DELAY_FRAMES * sy, last = ex * ex + ey * ey;
  if (policy == SPACE) return last;
  double future = 0, error = 0;
  for (int j = 0; j <= DELAY_FRAMES; j++, dx += sx, dy += sy) {
    double square = dx * dx + dy * dy;
    error = square >= EPSILON * EPSILON && age + j > DELAY_FRAMES ? sqrt(square) : 0;
    if (j == 0) e->past += error;
    else future += error;
  }
  double area = FRAME * (e->past + future), lost = age * FRAME * error;
  return 1e-12 * last + (policy == TOTAL ? lost - area : policy == TWO_NORM ? (2 * lost - area) * area : area);
}

static void replace_least(Rank *heap, int size, Rank rank) {
  int at = 0;
  for (int child; (child = 2 * at + 1) < size; at = child) {
    if (child + 1 < size && heap[child + 1].priority < heap[child].priority) child++;
    if (heap[child].priority >= rank.priority) break;
    heap[at] = heap[child];
  }
  heap[at] = rank;
}

int main(int argc, char **argv) {
  const char *names[] = {"round-robin", "space", "total-ts", "2norm-ts", "max-ts"};
  int policy = 0;
  while (argc == 5 && policy < 5 && strcmp(argv[1], names[policy])) policy++;
  if (argc != 5 || policy == 5) return 2;
  int count = atoi(argv[2]), capacity = atoi(argv[3]), frames = lround(atof(argv[4]) / FRAME), due[RING] = {0};
  clock_t start = clock();
  Entity *entities = calloc(count, sizeof *entities);
  Update *ring = malloc(sizeof *ring * RING * RING * capacity);
  Rank *heap = malloc(sizeof *heap * capacity);
  for (Entity *e = entities; e < entities + count; e++) {
    e->x = 0.1 + 9.8 * uniform();
    draw_speed(e);
    e->sent = e->shown = state_of(e, 0);
  }
  double total = 0, squares = 0, highest = 0;
  for (int frame = 1; frame <= frames; frame++) {
    Update *arrived = ring + frame % RING * RING * capacity;
    for (int k = 0; k < due[frame % RING]; k++) {
      State *shown = &entities[arrived[k].entity].shown;
      if (arrived[k].state.frame > shown->frame) *shown = arrived[k].state;
    }
    due[frame % RING] = 0;
    for (int k = 0; k < capacity; k++) heap[k] = (Rank){-INFINITY, 0};
    int measured = frame > frames / 6, redraw = frame % 2400 == 0;
    for (int i = 0; i < count; i++) {
      Entity *e = entities + i;
      double x = e->x * e->cos - e->y * e->sin, y = e->x * e->sin + e->y * e->cos;
      e->x = x, e->y = y;
      if (redraw) draw_speed(e);
      double priority = priority_of(e, frame, policy);
      if (priority > heap[0].priority) replace_least(heap, capacity, (Rank){priority, i});
      if (!measured) continue;
      double age = (frame - e->shown.frame) * FRAME;
      double dx = e->shown.x + e->shown.vx * age - x, dy = e->shown.y + e->shown.vy * age - y, square = dx * dx + dy * dy;
      if (square >= EPSILON * EPSILON) e->open += FRAME * sqrt(square);
      else if (e->open > 0) total += e->open, squares += e->open * e->open, highest = fmax(highest, e->open), e->open = 0;
    }
    for (int k = 0; k < capacity; k++) {
      Entity *e = entities + heap[k].entity;
      e->sent = state_of(e, frame), e->past = 0;
      int slot = (frame + (int)ceil((0.095 - 0.005 * log(1 - uniform())) / FRAME)) % RING;
      ring[slot * RING * capacity + due[slot]++] = (Update){heap[k].entity, e->sent};
    }
  }
  for (int i = 0; i < count; i++) total += entities[i].open;
  printf("%g %g %g %g\n", (double)(clock() - start) / CLOCKS_PER_SEC, total, squares, highest);
}
