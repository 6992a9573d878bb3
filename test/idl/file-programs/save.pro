b = 200b & i = -3 & u = 65000u & l = [1L, -2L] & q = -5000000000LL & f = findgen(2, 3) & d = !dpi
c = complex(1, 2) & z = [dcomplex(3, 4)] & t = ['', 'abcde'] & bytes = bindgen(5) & shorts = [-1, 2, 3]
inner = {point, x: 1.5, y: [1, 2]}
s = replicate({name: 'n', first: inner, more: [inner, inner], p: ptr_new()}, 2)
s[1].more[1].x = 7 & s[1].p = ptr_new([4d, 5d]) & same = s[1].p
save, b, i, u, l, q, f, d, c, z, t, bytes, shorts, s, same, filename='plain.sav', description='A sample'
save, b, i, u, l, q, f, d, c, z, t, bytes, shorts, s, same, filename='packed.sav', /compress
defsysv, '!mine', [1.5, 2.5]
common shared, one, two
one = 1 & two = 'second'
save, /comm, /system_variables, /variables, filename='all.sav'
end
