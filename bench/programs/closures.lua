local function scaler(factor, offset)
  return function(x) return (x * factor + offset) % 1000003 end
end

local stages = { scaler(3, 1) }
for n = 1, 7 do stages[n + 1] = scaler(n + 3, n) end

local function through(value)
  for i = 1, #stages do value = stages[i](value) end
  return value
end

local function map(items, change)
  local result = {}
  for i = 1, #items do result[i] = change(items[i]) end
  return result
end

local function filter(items, keep)
  local result, count = {}, 0
  for i = 1, #items do
    if keep(items[i]) then
      count = count + 1
      result[count] = items[i]
    end
  end
  return result
end

local numbers, total = {}, 0
for n = 0, 999 do numbers[n + 1] = n end
for shift = 0, 4999 do
  local sent = map(numbers, function(n) return through(n + shift) end)
  local kept = filter(sent, function(n) return n > shift * 100 end)
  for i = 1, #kept do total = total + kept[i] end
end
print(string.format("%.0f", total))
