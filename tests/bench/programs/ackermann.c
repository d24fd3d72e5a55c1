#include <stdio.h>
/* Read in each round, so that the rounds cannot share one result. */
static volatile long size = 8;
static long ackermann(long m, long n) {
  if (m == 0) return n + 1;
  if (n == 0) return ackermann(m - 1, 1);
  return ackermann(m - 1, ackermann(m, n - 1));
}
static long digits(long n, long total) { return n == 0 ? total : digits(n / 10, total + n % 10); }
static long sum(long n, long total) { return n == 0 ? total : sum(n - 1, digits(n, total)); }
int main(void) {
  long total = 0;
  for (int round = 0; round < 5; round++) total = sum(ackermann(3, size) * 100, total);
  printf("%ld\n", total);
}
