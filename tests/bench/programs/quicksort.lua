local size = 1000000
local function sort(v, low, high)
  if low < high then
    local pivot, i = v[high], low
    for j = low, high - 1 do
      if v[j] < pivot then v[i], v[j] = v[j], v[i]; i = i + 1 end
    end
    v[i], v[high] = v[high], v[i]
    sort(v, low, i - 1)
    sort(v, i + 1, high)
  end
end
local v, seed = {}, 1
for i = 1, size do seed = seed * 48271 % 2147483647; v[i] = seed end
sort(v, 1, size)
local hash = 0
for i = 1, size do hash = (hash * 31 + v[i]) % 1000000007 end
print(hash)
