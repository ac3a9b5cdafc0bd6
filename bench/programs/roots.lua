local function root(square)
  local guess = square
  while guess * guess - square > square * 0.000000001 do
    guess = (guess + square / guess) * 0.5
  end
  return guess
end

local sum = 0.0
for n = 1.0, 4000000.0 do sum = sum + root(n) end
print(string.format("%.15g", sum))
