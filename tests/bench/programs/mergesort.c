#include <stdio.h>
#include <stdlib.h>
static volatile long given = 220000;
static long *slice(long *v, long from, long to) {
  long *w = malloc((to - from) * sizeof *w);
  for (long i = from; i < to; i++) w[i - from] = v[i];
  return w;
}
static long *merge(long *a, long n, long *b, long m) {
  long *w = malloc((n + m) * sizeof *w);
  for (long i = 0, j = 0, k = 0; k < n + m; k++) w[k] = j == m || (i < n && a[i] < b[j]) ? a[i++] : b[j++];
  return w;
}
/* Takes ownership of `v`. */
static long *sorted(long *v, long n) {
  if (n == 1) return v;
  long half = n / 2, *a = sorted(slice(v, 0, half), half), *b = sorted(slice(v, half, n), n - half);
  long *w = merge(a, half, b, n - half);
  free(v), free(a), free(b);
  return w;
}
int main(void) {
  long size = given, *v = malloc(size * sizeof *v), seed = 1, hash = 0;
  for (long i = 0; i < size; i++) v[i] = seed = seed * 48271 % 2147483647;
  long *w = sorted(v, size);
  for (long i = 0; i < size; i++) hash = (hash * 31 + w[i]) % 1000000007;
  printf("%ld\n", hash);
}
