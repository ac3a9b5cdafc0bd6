local function curve(x)
  return 4.0 / (1.0 + x * x)
end

local strips = 100000000
local width, sum = 1.0 / strips, 0.0
for i = 0, strips - 1 do sum = sum + curve((i + 0.5) * width) end
print(string.format("%.15g", sum * width))
