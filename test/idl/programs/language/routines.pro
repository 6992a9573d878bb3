; Arguments, keywords, common blocks and compile options.
pro double_it, x
  x = x * 2
end

pro zero_first, x
  x[0] = 0
end

pro report, a, b, width=w, wide=wide, verbose=verbose, count=count
  print, n_params(), n_elements(a), n_elements(b), n_elements(w), keyword_set(wide), keyword_set(verbose), arg_present(count)
  count = 42
end

pro inner, colour=colour, size=s, result=result
  print, n_elements(colour), n_elements(s)
  result = 'set'
end

pro by_value, own=own, _extra=extra
  if n_elements(extra) gt 0 then print, n_tags(extra), extra.colour
  inner, _extra=extra
end

pro by_reference, _ref_extra=extra
  inner, _extra=extra
end

function fibonacci, n
  return, n lt 2 ? n : fibonacci(n-1) + fibonacci(n-2)
end

function same, x
  return, x
end

pro same, x
  print, 'the procedure', x
end

pro remember, value
  common memory, kept, times
  kept = value
  times = n_elements(times) eq 0 ? 1 : times + 1
end

function recall
  common memory, other_name, count
  return, [other_name, count]
end

pro modern
  compile_opt idl2
  help, 5, 300*300, 5s
  same = [7,8]
  print, same(1), same[1]
end

x = 3 & double_it, x & print, x
double_it, x + 0 & print, x
a = [1,2] & double_it, a[0] & print, a
zero_first, a & print, a
s = {v:[5,6]} & zero_first, s.v & print, s.v
p = ptr_new(4) & double_it, *p & print, *p
report
report, 1, undefined, widt=[1,2], /verb
report, /wide, 1, count=n, 2 & print, n
report, verbose=0, wide='', count=5
by_value, /own, colour=3, /si, unknown=1
by_value
by_reference, result=r, colour=1 & print, r
inner, _extra={col:1, other:2}
print, fibonacci(15)
same, same(2)
b = same(a) & b[1] = 99 & print, a
remember, 5 & remember, 6 & print, recall()
modern
exp = 2 & print, exp(1.), exp
print, call_function('fibonacci', 7), call_function('total', [1,2], /double)
call_procedure, 'double_it', x & print, x
y = temporary(x) & print, n_elements(x), y
print, keyword_set(0), keyword_set(2), keyword_set(''), keyword_set([0,0]), keyword_set(nothing), keyword_set(0.)
end
