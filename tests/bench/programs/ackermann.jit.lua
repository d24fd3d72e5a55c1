local size = 8
local function ackermann(m, n)
  if m == 0 then return n + 1 end
  if n == 0 then return ackermann(m - 1, 1) end
  return ackermann(m - 1, ackermann(m, n - 1))
end
local function digits(n, total) if n == 0 then return total end return digits(math.floor(n / 10), total + n % 10) end
local function sum(n, total) if n == 0 then return total end return sum(n - 1, digits(n, total)) end
local total = 0
for _ = 1, 5 do total = sum(ackermann(3, size) * 100, total) end
print(total)
