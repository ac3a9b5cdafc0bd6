local function move(ball)
  local x, y = ball.x + ball.dx, ball.y + ball.dy
  ball.x, ball.y = x, y
  if x < 0 or x > 5000 then ball.dx, ball.bounces = -ball.dx, ball.bounces + 1 end
  if y < 0 or y > 3000 then ball.dy, ball.bounces = -ball.dy, ball.bounces + 1 end
end

local balls = {}
for n = 0, 999 do balls[n + 1] = { x = n * 5, y = n * 3, dx = n % 7 + 1, dy = n % 11 - 5, bounces = 0 } end
for _ = 1, 60000 do
  for i = 1, #balls do move(balls[i]) end
end
local total = 0
for _, ball in ipairs(balls) do total = total + ball.bounces end
print(total)
