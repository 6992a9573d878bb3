openw, u, 'a.bin', /get_lun, /swap_if_little_endian
writeu, u, 1b, -2, 70000L, 1.5, 2.25d, complex(1, -1), 'abc', 65535u, -5LL, {a: 7, b: [1., 2.]}
free_lun, u
print, read_binary('a.bin'), format='(26z3.2)'
openr, u, 'a.bin', /get_lun, /swap_endian
b = 0b & i = 0 & l = 0L & f = 0. & d = 0d & c = complex(0) & t = '   ' & w = 0u & q = 0LL & s = {a: 0, b: fltarr(2)}
readu, u, b, i, l, f, d, c, t
point_lun, -u, here
readu, u, w, q, s
print, b, i, l, f, d
print, c, t, w, q, s.a, s.b
state = fstat(u)
print, long([here, state.size, state.cur_ptr, eof(u)])
point_lun, u, 1 & skip_lun, u, 2 & readu, u, l & print, l
free_lun, u
openw, 1, 'f.bin', /f77_unformatted & writeu, 1, [1, 2], 3. & writeu, 1, 9b & close, 1
print, read_binary('f.bin'), format='(26z3.2)'
openr, 1, 'f.bin', /f77_unformatted & readu, 1, i & readu, 1, b & close, 1 & print, i, b
openw, 1, 'x.bin', /xdr & writeu, 1, -2, 1.5, [1L, 2L] & close, 1
print, read_binary('x.bin'), format='(26z3.2)'
openw, 1, 'z.gz', /compress & printf, 1, 'one' & printf, 1, 'two' & close, 1
openr, 1, 'z.gz', /compress & readf, 1, t & readf, 1, t & close, 1 & print, t
openw, 1, 'm.txt' & printf, 1, 'head' & writeu, 1, 258 & close, 1
openu, 1, 'm.txt' & readf, 1, t & readu, 1, i & point_lun, 1, 0 & writeu, 1, 'r' & point_lun, 1, 0 & readf, 1, t
close, 1 & print, t, i
openw, 1, 'r.bin' & records = assoc(1, intarr(2), 4)
records[0] = [1, 2] & records[2] = [5, 6] & records[1] = [3, 4]
print, records[1], records[2] & close, 1
bytes = bindgen(8)
print, fix(bytes, 0, 2), long(bytes, 4), byte(1.0, 0, 4), float([0b, 0b, 128b, 63b], 0)
print, swap_endian([1, 256]), swap_endian(1L)
l = 1L & byteorder, l, /lswap & i = [1, 2] & byteorder, i & print, l, i
end
