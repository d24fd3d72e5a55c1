local size = 220000
local function slice(v, from, to)
  local w = {}
  for i = from, to do w[i - from + 1] = v[i] end
  return w
end
local function merge(a, b)
  local w, i, j, n, m = {}, 1, 1, #a, #b
  for k = 1, n + m do
    if j > m or (i <= n and a[i] < b[j]) then w[k] = a[i]; i = i + 1 else w[k] = b[j]; j = j + 1 end
  end
  return w
end
local function sorted(v)
  if #v == 1 then return v end
  local half = #v // 2
  return merge(sorted(slice(v, 1, half)), sorted(slice(v, half + 1, #v)))
end
local v, seed = {}, 1
for i = 1, size do seed = seed * 48271 % 2147483647; v[i] = seed end
local w, hash = sorted(v), 0
for i = 1, size do hash = (hash * 31 + w[i]) % 1000000007 end
print(hash)
