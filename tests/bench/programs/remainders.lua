local size = 550000
local function next(seed) return seed * 48271 % 2147483647 end
local function gcd(a, b) if b == 0 then return a end return gcd(b, a % b) end
local function power(base, e, m)
  local result, b = 1, base % m
  while e > 0 do
    if e % 2 == 1 then result = result * b % m end
    b = b * b % m
    e = e // 2
  end
  return result
end
local seed, total = 1, 0
for _ = 1, size do
  local a = next(seed)
  seed = next(a)
  total = total + gcd(a, seed) + power(a, seed % 65536, 1000003)
end
print(total)
