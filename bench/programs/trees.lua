local function grow(depth)
  if depth == 0 then return {} end
  return { grow(depth - 1), grow(depth - 1) }
end

local function size(node)
  if not node then return 0 end
  return 1 + size(node[1]) + size(node[2])
end

local kept, total = grow(17), 0
for _ = 1, 300 do total = total + size(grow(14)) end
print(total .. " " .. size(kept))
