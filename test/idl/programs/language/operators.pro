; Truth, precedence and the operators that surprise.
function noisy, value
  print, 'evaluated', value
  return, value
end

foreach v, [0, 1, 2, 3, -1, -2] do if v then print, v, ' true' else print, v, ' false'
foreach v, [0., 2., 0.5] do if v then print, v, ' true' else print, v, ' false'
if '' then print, 'wrong' else print, 'empty is false'
if '0' then print, 'text is true'
if [3] then print, 'one element will do'
print, not 0, not 1, not 5L, not 0b, not 0., not 2., ~0, ~2, ~0., ~'', ~[0,1,2]
print, 5 and 3, 5 or 3, 5 xor 3, 2 and 1, 2 && 1, 2 || 0, 0 || 0, 6b and [1,2,4]
print, 1 or 1 and 0, 1 or (1 and 0), 1 || 1 && 0
print, 9 < 4, 9 > 4, [1,5,9] < 6 > 2, 2 + 3 < 4, 2 < 3 + 4, -1 > 0, 5 > (-1), 1.5 < 2
print, 1 + 2 * 3, (1 + 2) * 3, 2 * 3 ^ 2, 10 - 3 - 2, 12 / 3 / 2, 7 mod 4 * 2, -3 + 5
print, 1 lt 2 and 3 gt 2, 1 + 1 eq 2, not 1 eq 2, 3 gt 2 gt 1, ~0 and ~0
print, [1,2,3] eq 2, [1,2,3] ge [3,2,1], 'a' lt 'b', 'a' eq 'A', ['a','b'] ne 'a'
print, 0 && noisy(1), 1 || noisy(2)
x = 0 and noisy(3)
print, 1 ? 'a' : 'b', 2 ? 'a' : 'b', 0 ? 1 : 1 ? 2 : 3
x = 10
x += 5 & print, x
x -= 3 & x *= 2 & x /= 5 & print, x
x ^= 2 & x mod= 7 & print, x
x >= 5 & print, x
x <= 3 & print, x
x and= 1 & x or= 4 & print, x
x++ & ++x & x-- & print, x
b = 255b & b++ & help, b
list = [10,20,30] & k = 0
print, list[k++] & print, list[++k] & print, k - (-1)
s = 'a' & s += 'b' & print, s
print, (y = 3) + 1, y
print, [1,2] # [1,2,3]
m = [[1,2],[3,4]]
print, m # m, m ## [[0,1],[1,1]]
print, m # [1,2], [1,2] # m, m ## [1,2]
help, findgen(2,3) # findgen(3,4), findgen(2,3) ## findgen(4,2), transpose([1,2]) # [3,4]
end
