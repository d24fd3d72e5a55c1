local size = 600
local min = math.min
local seed = 1
local function word(n)
  local w = {}
  for i = 1, n do seed = seed * 48271 % 2147483647; w[i] = seed % 4 end
  return w
end
local function distance(a, b)
  local d = {}
  for i = 0, #a do d[i + 1] = { i } end
  for j = 1, #b do d[1][j + 1] = j end
  for i = 1, #a do
    local above, row = d[i], d[i + 1]
    for j = 1, #b do
      local cost = a[i] == b[j] and 0 or 1
      row[j + 1] = min(above[j] + cost, min(above[j + 1], row[j]) + 1)
    end
  end
  return d[#a + 1][#b + 1]
end
local total = 0
for _ = 1, 20 do total = total + distance(word(size), word(size)) end
print(total)
