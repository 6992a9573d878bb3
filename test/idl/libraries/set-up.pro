; Models and simulated data for the tests of the libraries.
pro show, label, value
  text = size(value, /type) eq 7 ? '"' + value + '"' : strtrim(string(double(value[*]), format='(e24.15)'), 2)
  print, label + ' | ' + size(value, /tname) + ' ' + strjoin(strtrim(size(value, /dimensions), 2), ',') + ' | ' + strjoin(text[*], ' '), format='(a)'
end

; GDL's copy of the astronomy library needs this one of Coyote's, which Debian does not install with it.
pro setdefaultvalue, variable, fallback
  if n_elements(variable) eq 0 then variable = fallback
end

function bell, x, p, floor=floor
  if n_elements(floor) eq 0 then floor = 0
  return, p[0] * exp(-((x - p[1]) / p[2])^2 / 2) + floor
end

function misfit, p, x=x, y=y
  return, (y - bell(x, p)) / 0.1d
end

pro bell_with_slopes, x, p, f, slopes
  z = (x - p[1]) / p[2]
  e = exp(-z^2 / 2)
  f = p[0] * e
  if n_params() ge 4 then slopes = [[e], [f * z / p[2]], [f * z^2 / p[2]]]
end

function bell_at, x, p
  bell_with_slopes, x, p, f, slopes
  return, [f, slopes[*]]
end

function plane, x, y, p
  return, p[0] + p[1] * x + p[2] * y^2
end

function waves, x, m
  return, [1d, sin(x), cos(x)]
end

function damped, x
  return, exp(-x) * sin(x)
end

function circle_and_line, p
  return, [p[0]^2 + p[1]^2 - 25, p[0] - p[1] + 1]
end

function valley, p
  return, 1 + (1 - p[0])^2 + 100 * (p[1] - p[0]^2)^2
end

function rules, count
  return, replicate({value: 0d, fixed: 0, limited: [0, 0], limits: [0d, 0d], tied: '', step: 0d, mpmaxstep: 0d}, count)
end

x = dindgen(41) / 4
noise = 0.1d * sin(37 * x^2)
y = bell(x, [3d, 5d, 1d]) + noise
err = 0.1d + x / 100
start = [2d, 4.5d, 1.5d]
line = 2 + 0.5d * x + noise
line[[3, 17, 30]] += [5, -4, 7]
image = reform(sin(dindgen(30)^2), 6, 5)
square = [[4d, 1, 2], [7, 3, 0], [1, 5, 6]]
jd = 2460350.7d
