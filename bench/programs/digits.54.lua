local function digit_sum(n)
  local sum = 0
  while n > 0 do
    sum = sum + n % 10
    n = n // 10
  end
  return sum
end

local count = 0
for n = 1, 20000000 do
  if n % digit_sum(n) == 0 then count = count + 1 end
end
print(count)
