local is_prime = {}

local function count_primes(limit)
  for n = 1, limit do is_prime[n] = true end
  local count = 0
  for n = 2, limit do
    if is_prime[n] then
      count = count + 1
      for multiple = n * n, limit, n do is_prime[multiple] = false end
    end
  end
  return count
end

local total = 0
for step = 1, 1000 do total = total + count_primes(step * 100) end
print(total)
