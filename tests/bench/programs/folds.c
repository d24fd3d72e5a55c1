#include <stdio.h>
#include <stdlib.h>
static volatile long given = 3200, length = 1000;
typedef struct { long (*code)(void *, long); void *data; } unary;
typedef struct { long (*code)(void *, long, long); void *data; } binary;
static long *map(unary f, long *v, long n) {
  long *w = malloc(n * sizeof *w);
  for (long i = 0; i < n; i++) w[i] = f.code(f.data, v[i]);
  return w;
}
static long fold(binary f, long result, long *v, long n) {
  for (long i = 0; i < n; i++) result = f.code(f.data, result, v[i]);
  return result;
}
static long counted(void *data, long n, long x) { unary *test = data; return test->code(test->data, x) ? n + 1 : n; }
static long count(unary test, long *v, long n) { return fold((binary){counted, &test}, 0, v, n); }
static long add(void *data, long a, long b) { return a + b; }
static long max(void *data, long a, long b) { return a < b ? b : a; }
static long square(void *data, long x) { return x * x; }
static long minus(void *k, long x) { return x - *(long *)k; }
static long below(void *limit, long x) { return x < *(long *)limit; }
int main(void) {
  long size = given, n = length, *numbers = malloc(n * sizeof *numbers), total = 0;
  for (long i = 0; i < n; i++) numbers[i] = i;
  for (long k = 0; k < size; k++) {
    long *shifted = map((unary){minus, &k}, numbers, n), *squares = map((unary){square}, shifted, n);
    long limit = fold((binary){max}, 0, squares, n) / 2;
    total = fold((binary){add}, total, squares, n) + count((unary){below, &limit}, squares, n);
    free(shifted), free(squares);
  }
  printf("%ld\n", total);
}
