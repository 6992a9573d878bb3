; Every control structure, in the forms that scripts use.
pro classify, x
  case x of
    1: print, 'one'
    2: begin
      print, 'two'
      if x eq 2 then break
      print, 'never'
    end
    3:
    else: begin
      print, 'many'
    endelse
  endcase
end

pro guarded
  catch, status
  if status ne 0 then begin
    catch, /cancel
    print, 'caught'
    return
  endif
  a = [1,2]
  print, a[5]
end

function can_open, name
  on_ioerror, bad
  openr, unit, name, /get_lun
  return, 1
  bad: return, 0
end

for i = 0, 2 do print, i
print, 'after', i
for i = 0, -1 do print, 'never'
for i = 10, 1, -4 do print, i
for i = 0L, 1 do help, i
n = 2 & for i = 0, n do n = 10 & print, i
for i = 0, 9 do begin i = i + 3 & print, i & end
for i = 0, 1 do begin & print, 'amp', i & endfor
for i = 0, 1 do begin &$
  print, 'continued', $ ; a comment
    i &$
endfor
for i = 0, 5 do begin
  if i eq 1 then continue
  if i eq 3 then goto, next
  if i eq 5 then break
  for j = 0, 9 do if j eq 1 then break
  print, i, j
  next:
endfor
k = 0 & while k lt 3 do k++ & print, k
while 1 do begin
  k += 2
  if k gt 8 then break
endwhile
print, k
repeat k-- until k lt 20 & print, k
repeat begin
  k = k - 3
endrep until k lt 0
print, k
if k lt 0 then begin
  print, 'negative'
endif else if k eq 0 then begin
  print, 'zero'
endif else begin
  print, 'positive'
endelse
if 0 then print, 'a' else if 0 then print, 'b' else print, 'c'
if 1 then if 0 then print, 'a' else print, 'inner else'
if 0 then print, 'skipped' & print, 'after the ampersand'
for i = 1, 4 do classify, i
case 'b' of 'a': print, 1 & 'b': print, 2 & endcase
case 1 of
  k gt 0: print, 'up'
  (k lt 0): print, 'down'
endcase
for i = 1, 4 do begin
  switch i of
    1: print, 'first'
    2: begin print, 'second' & break & end
    3: print, 'third'
    else: print, 'rest'
  endswitch
endfor
foreach name, ['a','b'], index do print, index, name
k = 0
again: k++
if k lt 3 then goto, again
print, k
if 0 then print, never_defined
guarded
print, can_open('no such file')
PRINT, StrUpCase('case'), K
ok = execute('made = k * 2') & print, ok, made
end
