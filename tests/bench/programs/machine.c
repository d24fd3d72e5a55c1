#include <stdio.h>
static volatile long given = 400000;
enum { HALT, NUMBER, LOAD, STORE, PLUS, TIMES, MODULO, LESS, UNLESS, JUMP };
static long memory[2], stack[16], top;
static void push(long x) { stack[top++] = x; }
static long pop(void) { return stack[--top]; }
static void run(const long *code) {
  for (long pc = 0;;) {
    long op = code[pc], operand = code[pc + 1];
    pc += 2;
    if (op == NUMBER) push(operand);
    else if (op == LOAD) push(memory[operand]);
    else if (op == STORE) memory[operand] = pop();
    else if (op == PLUS) push(pop() + pop());
    else if (op == TIMES) push(pop() * pop());
    else if (op == MODULO) { long b = pop(); push(pop() % b); }
    else if (op == LESS) { long b = pop(); push(pop() < b); }
    else if (op == UNLESS) { if (pop() == 0) pc = operand; }
    else if (op == JUMP) pc = operand;
    else return;
  }
}
int main(void) {
  long code[] = {
    LOAD, 0, NUMBER, given, LESS, 0, UNLESS, 34,
    LOAD, 1, LOAD, 0, LOAD, 0, TIMES, 0, PLUS, 0, NUMBER, 1000003, MODULO, 0, STORE, 1,
    LOAD, 0, NUMBER, 1, PLUS, 0, STORE, 0, JUMP, 0, HALT, 0,
  };
  run(code);
  printf("%ld\n", memory[1]);
}
