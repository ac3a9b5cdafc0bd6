local items = {}

local function sort_between(low, high)
  if low >= high then return end
  local pivot = items[(low + high) // 2]
  local i, j = low, high
  while i <= j do
    while items[i] < pivot do i = i + 1 end
    while items[j] > pivot do j = j - 1 end
    if i <= j then
      items[i], items[j] = items[j], items[i]
      i, j = i + 1, j - 1
    end
  end
  sort_between(low, j)
  sort_between(i, high)
end

local seed = 1
for n = 1, 2000000 do
  seed = seed * 48271 % 2147483647
  items[n] = seed
end
sort_between(1, #items)
print(string.format("%d %d %d", items[1], items[1000001], items[2000000]))
