; Reaching other routines' variables, and older forms of syntax.
pro set_in_caller, name, value
  (scope_varfetch(name, level=-1, /enter)) = value
end
pro double_it, x
  x = x * 2
end
pro reach
  local = [1, 2, 3]
  print, scope_level(), scope_varfetch('top', level=1)
  (scope_varfetch('local'))[1] = 20
  print, local
  double_it, scope_varfetch('top', level=-1)
end
pro by_value, x
  y = temporary(x)
  print, n_elements(x), y
end
pro with_keywords, a, b, width=w, quiet=q
end

top = 7
made = 0
reach
set_in_caller, 'made', 'here'
print, top, ' ', made
by_value, 3 + 4
info = routine_info('with_keywords', /parameters)
print, info.num_args, info.num_kw_args, ' ', strjoin(info.args, ',')

case top of
  1: print, 'one'
  else: begin
    print, 'other'
  endcase
endcase
print, string("101B) + string("141B), [ "17, "20 ]
if 0 then print, 9223372036854775807LL
w = where([0, 5, 6] gt 1)
print, !err

from = {a: 2.7, b: [1, 2, 3], inner: {p: 4, q: 5}, extra: 1}
into = {b: [9., 9.], a: 0L, c: 8, inner: {q: 0d, r: 1}}
kept = into
struct_assign, from, into
struct_assign, from, kept, /nozero
print, into.a, into.c, into.inner.q, into.inner.r, into.b
print, kept.a, kept.c, kept.inner.q, kept.inner.r, kept.b

print, dist(4, 3)
print, diag_matrix([1, 2], 1), diag_matrix(indgen(3, 3), -1)
print, matrix_multiply(findgen(2, 3), findgen(2, 3), /btranspose)
print, histogram([0, 1, 1], input=[5L, 5L])
print, correlate([[1., 2], [2, 1], [4, 7]], /covariance)
print, moment([[1., 2, 4, 8, 3], [2, 1, 7, 0, 9]], dimension=1), format='(2F10.4)'
print, strjoin(strsplit('a\,b,c', ',', escape='\', /extract), '|')
print, strjoin(str_sep('a::b:: c', '::', /trim), '|')
print, strjoin(idl_validname(['a b', '1x', 'ok'], /convert_all), '|')
print, filepath('a.txt', root_dir='/data', subdirectory=['x', 'y'])
end
