local function is_prime(n)
  local divisor = 3
  while divisor * divisor <= n do
    if n % divisor == 0 then return 0 end
    divisor = divisor + 2
  end
  return 1
end

local count = 1
for n = 3, 1999999, 2 do count = count + is_prime(n) end
print("[" .. count .. "]")
