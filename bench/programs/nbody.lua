local sqrt = math.sqrt

local bodies = { { x = 0.0, y = 0.0, z = 0.0, vx = 0.0, vy = 0.0, vz = 0.0, mass = 1.0 } }
for n = 1, 4 do
  local radius = n * n + 0.0
  bodies[n + 1] = { x = radius, y = 0.0, z = radius / 10, vx = 0.0, vy = 1 / sqrt(radius), vz = 0.0, mass = 1e-4 }
end

local dt, count = 1e-3, #bodies
for _ = 1, 3000000 do
  for i = 1, count do
    local a = bodies[i]
    for j = i + 1, count do
      local b = bodies[j]
      local x, y, z = a.x - b.x, a.y - b.y, a.z - b.z
      local squared = x * x + y * y + z * z
      local pull = dt / (squared * sqrt(squared))
      local on_a, on_b = b.mass * pull, a.mass * pull
      a.vx, a.vy, a.vz = a.vx - x * on_a, a.vy - y * on_a, a.vz - z * on_a
      b.vx, b.vy, b.vz = b.vx + x * on_b, b.vy + y * on_b, b.vz + z * on_b
    end
  end
  for i = 1, count do
    local a = bodies[i]
    a.x, a.y, a.z = a.x + a.vx * dt, a.y + a.vy * dt, a.z + a.vz * dt
  end
end
print(string.format("%.6f %.6f", bodies[2].x, bodies[5].y))
