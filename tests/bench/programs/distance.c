#include <stdio.h>
#include <stdlib.h>
static volatile long given = 600;
static long seed = 1;
static long min(long a, long b) { return a < b ? a : b; }
static long *word(long n) {
  long *w = malloc(n * sizeof *w);
  for (long i = 0; i < n; i++) { seed = seed * 48271 % 2147483647; w[i] = seed % 4; }
  return w;
}
static long distance(long *a, long n, long *b, long m) {
  long **d = malloc((n + 1) * sizeof *d);
  for (long i = 0; i <= n; i++) { d[i] = malloc((m + 1) * sizeof **d); d[i][0] = i; }
  for (long j = 1; j <= m; j++) d[0][j] = j;
  for (long i = 0; i < n; i++) {
    long *above = d[i], *row = d[i + 1];
    for (long j = 0; j < m; j++) row[j + 1] = min(above[j] + (a[i] != b[j]), min(above[j + 1], row[j]) + 1);
  }
  long result = d[n][m];
  for (long i = 0; i <= n; i++) free(d[i]);
  free(d);
  return result;
}
int main(void) {
  long size = given, total = 0;
  for (int round = 0; round < 20; round++) {
    long *a = word(size), *b = word(size);
    total += distance(a, size, b, size);
    free(a), free(b);
  }
  printf("%ld\n", total);
}
