local size = 400000
local HALT, NUMBER, LOAD, STORE, PLUS, TIMES, MODULO, LESS, UNLESS, JUMP = 0, 1, 2, 3, 4, 5, 6, 7, 8, 9
local code = {
  LOAD, 1, NUMBER, size, LESS, 0, UNLESS, 35,
  LOAD, 2, LOAD, 1, LOAD, 1, TIMES, 0, PLUS, 0, NUMBER, 1000003, MODULO, 0, STORE, 2,
  LOAD, 1, NUMBER, 1, PLUS, 0, STORE, 1, JUMP, 1, HALT, 0,
}
local memory, stack, top = { 0, 0 }, {}, 0
local function push(x) top = top + 1; stack[top] = x end
local function pop() top = top - 1; return stack[top + 1] end
local function run()
  local pc = 1
  while true do
    local op, operand = code[pc], code[pc + 1]
    pc = pc + 2
    if op == NUMBER then push(operand)
    elseif op == LOAD then push(memory[operand])
    elseif op == STORE then memory[operand] = pop()
    elseif op == PLUS then push(pop() + pop())
    elseif op == TIMES then push(pop() * pop())
    elseif op == MODULO then local b = pop(); push(pop() % b)
    elseif op == LESS then local b = pop(); push(pop() < b and 1 or 0)
    elseif op == UNLESS then if pop() == 0 then pc = operand end
    elseif op == JUMP then pc = operand
    else return end
  end
end
run()
print(memory[2])
