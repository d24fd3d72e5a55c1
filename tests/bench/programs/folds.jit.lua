local size = 3200
local function map(f, v)
  local w = {}
  for i = 1, #v do w[i] = f(v[i]) end
  return w
end
local function fold(f, result, v)
  for i = 1, #v do result = f(result, v[i]) end
  return result
end
local function count(test, v) return fold(function(n, x) return test(x) and n + 1 or n end, 0, v) end
local function add(a, b) return a + b end
local numbers, total = {}, 0
for i = 1, 1000 do numbers[i] = i - 1 end
for k = 0, size - 1 do
  local squares = map(function(x) return x * x end, map(function(x) return x - k end, numbers))
  local limit = math.floor(fold(math.max, 0, squares) / 2)
  total = fold(add, total, squares) + count(function(x) return x < limit end, squares)
end
print(total)
