#include <stdio.h>
#include <stdlib.h>
static volatile long given = 1000000;
static void swap(long *a, long *b) { long t = *a; *a = *b; *b = t; }
static void sort(long *v, long low, long high) {
  if (low >= high) return;
  long pivot = v[high], i = low;
  for (long j = low; j < high; j++)
    if (v[j] < pivot) swap(&v[i++], &v[j]);
  swap(&v[i], &v[high]);
  sort(v, low, i - 1);
  sort(v, i + 1, high);
}
int main(void) {
  long size = given, *v = malloc(size * sizeof *v), seed = 1, hash = 0;
  for (long i = 0; i < size; i++) v[i] = seed = seed * 48271 % 2147483647;
  sort(v, 0, size - 1);
  for (long i = 0; i < size; i++) hash = (hash * 31 + v[i]) % 1000000007;
  printf("%ld\n", hash);
}
