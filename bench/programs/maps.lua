local tally, seed = {}, 1
for _ = 1, 10000000 do
  seed = seed * 48271 % 2147483647
  local account = seed % 50000 * 7919
  tally[account] = (tally[account] or 0) + 1
end
local accounts, most = 0, 0
for _, count in pairs(tally) do accounts, most = accounts + 1, math.max(most, count) end
print(accounts .. " " .. most)
