local size = 13
local columns, rising, falling = {}, {}, {}
for i = 1, 2 * size do columns[i], rising[i], falling[i] = false, false, false end

local function place(row)
  if row > size then return 1 end
  local ways = 0
  for column = 1, size do
    local up, down = row + column, row - column + size
    if not (columns[column] or rising[up] or falling[down]) then
      columns[column], rising[up], falling[down] = true, true, true
      ways = ways + place(row + 1)
      columns[column], rising[up], falling[down] = false, false, false
    end
  end
  return ways
end

print(place(1))
