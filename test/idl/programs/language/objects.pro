; Classes, with inheritance.
function shape::init, name, scale=scale
  self.name = name
  self.scale = n_elements(scale) ? scale : 1
  return, name ne ''
end
pro shape::cleanup
  print, 'gone: ', self.name
end
function shape::area
  return, 0.
end
pro shape::report, prefix
  print, n_params(), ' ', self.name, self->area() * self.scale
end
pro shape__define
  void = {shape, name: '', scale: 0.}
end

function square::init, side, _extra=extra
  self.sides[*] = side
  return, self->shape::init('square', _extra=extra)
end
function square::area
  return, self.sides[0] * self.sides[1]
end
pro square::grow, by, old=old
  old = self.sides[0]
  self.sides += by
end
pro square__define
  void = {square, inherits shape, sides: [0., 0.]}
end

a = obj_new('square', 3, sca=2)
b = a
b->grow, 1, old=before
a->report, 'x'
print, before, call_method('area', a)
call_method, 'report', a
print, obj_class(a), ' ', (obj_class(a, /superclass))[0], obj_isa(a, 'shape'), obj_valid(obj_new('shape', ''))
all = objarr(2)
all[1] = a
print, obj_valid(all), all[1] eq b
obj_destroy, a
print, obj_valid(b)
end
