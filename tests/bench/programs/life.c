#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
static volatile long given = 400;
enum { size = 64 };
static long seed = 1, total;
static bool **grid, **spare;
static bool **random_grid(void) {
  bool **g = malloc(size * sizeof *g);
  for (long y = 0; y < size; y++) {
    g[y] = malloc(size * sizeof **g);
    for (long x = 0; x < size; x++) { seed = seed * 48271 % 2147483647; g[y][x] = seed % 3 == 0; }
  }
  return g;
}
static long neighbours(long y, long x) {
  long n = grid[y][x] ? -1 : 0;
  for (long dy = -1; dy < 2; dy++) {
    bool *row = grid[(y + dy + size) % size];
    for (long dx = -1; dx < 2; dx++)
      if (row[(x + dx + size) % size]) n++;
  }
  return n;
}
static void step(void) {
  for (long y = 0; y < size; y++)
    for (long x = 0; x < size; x++) {
      long n = neighbours(y, x);
      bool alive = n == 3 || (n == 2 && grid[y][x]);
      spare[y][x] = alive;
      if (alive) total++;
    }
  bool **old = grid; grid = spare; spare = old;
}
int main(void) {
  grid = random_grid();
  spare = random_grid();
  for (long round = given; round > 0; round--) step();
  printf("%ld\n", total);
}
