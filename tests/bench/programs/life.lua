local size = 64
local seed = 1
local function random()
  local g = {}
  for y = 1, size do
    g[y] = {}
    for x = 1, size do seed = seed * 48271 % 2147483647; g[y][x] = seed % 3 == 0 end
  end
  return g
end
local grid, spare, total = random(), random(), 0
local function neighbours(y, x)
  local n = grid[y][x] and -1 or 0
  for dy = -1, 1 do
    local row = grid[(y + dy - 1) % size + 1]
    for dx = -1, 1 do
      if row[(x + dx - 1) % size + 1] then n = n + 1 end
    end
  end
  return n
end
local function step()
  for y = 1, size do
    for x = 1, size do
      local n = neighbours(y, x)
      local alive = n == 3 or (n == 2 and grid[y][x])
      spare[y][x] = alive
      if alive then total = total + 1 end
    end
  end
  grid, spare = spare, grid
end
for _ = 1, 400 do step() end
print(total)
