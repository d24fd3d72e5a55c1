#include <stdio.h>
static volatile long given = 550000;
static long next(long seed) { return seed * 48271 % 2147483647; }
static long gcd(long a, long b) { return b == 0 ? a : gcd(b, a % b); }
static long power(long base, long e, long m) {
  long result = 1;
  for (long b = base % m; e > 0; e /= 2) {
    if (e % 2 == 1) result = result * b % m;
    b = b * b % m;
  }
  return result;
}
int main(void) {
  long size = given, seed = 1, total = 0;
  for (long i = 0; i < size; i++) {
    long a = next(seed);
    seed = next(a);
    total += gcd(a, seed) + power(a, seed % 65536, 1000003);
  }
  printf("%ld\n", total);
}
