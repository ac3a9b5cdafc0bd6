local stems = { "ledger", "coupon", "tariff", "margin", "rebate", "equity", "credit" }
local counts, distinct, letters, seed = {}, 0, 0, 1
for _ = 1, 200000 do
  local words = {}
  for k = 1, 10 do
    seed = seed * 48271 % 2147483647
    words[k] = stems[seed % 7 + 1] .. seed % 1000
  end
  local line = table.concat(words, " "):upper()
  letters = letters + #line
  for word in line:gmatch("[^ ]+") do
    local count = counts[word]
    if not count then count, distinct = 0, distinct + 1 end
    counts[word] = count + 1
  end
end
print(letters .. " " .. distinct .. " " .. counts["TARIFF42"])
