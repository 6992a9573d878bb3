; Structures and pointers.
pro point__define
  unused = {point, x:0., y:0., label:''}
end

pro rename, s
  s.name = 'changed'
end

s = {name:'a', n:1, v:[1.,2,3], inner:{k:5L}}
s.n = 2.9 & s.v[1] = 7 & s.inner.k += 1 & s.name = 5 & help, s.n, s.name, s.inner.k
print, s.v, s.v[1:2], s.(1), n_tags(s), tag_names(s), n_tags(5), n_elements(s), size(s,/type)
t = s & t.v[0] = -1 & t.inner.k = 0 & print, s.v[0], s.inner.k
s.v = 0 & print, s.v
s.v = [4,5] & print, s.v
s.(1) = 8 & rename, s & print, s.n, s.name
table = replicate({id:0L, flux:0., pair:[0,0]}, 3)
table.id = [10,20,30] & table[1].flux = 2.5 & table[2].pair = [1,2] & table[0].pair[1] = 9
print, table.id, table.flux, table.pair, table.pair[1], (table.id)[1], table[1:2].id, table[[2,0]].id
help, table.pair, table[0].pair, table.pair[0], table[0:0].id
table.flux = 1 & table[where(table.id gt 10)].flux = [5,6] & print, table.flux
row = table[0] & row.id = 99 & print, table[0].id
table[1] = row & row.id = 0 & print, table.id
table = [table, row] & print, n_elements(table), table[sort(table.id)].id
part = table[0:1] & part.id = -1 & print, table.id
q = {point} & print, q & q = {point, 1, 2, 'here'} & print, q & print, tag_names(q,/structure_name)
named = {pair, a:1, b:2.} & print, {pair}, {pair, 3, 4}
c = create_struct('a', 1, 'b', 'x') & c = create_struct(c, 'c', [1.,2]) & print, tag_names(c), c.c
c = create_struct(['u','v'], 1, 2) & print, c.v
p = ptr_new([1.,2,3]) & alias = p
(*p)[1] = 9 & print, *alias, (*p)[1:2], n_elements(*p), *p*2, -*p, *p^2
*p = 'now text' & print, *alias, p eq alias, ptr_valid(p), ptr_valid(ptr_new()), ptr_valid(5), size(p,/type)
holder = {data:ptr_new(findgen(3)), n:3} & copy = holder
*copy.data = *copy.data + 1 & (*holder.data)[0] = -5 & print, *holder.data
ptr_free, p & print, ptr_valid(alias)
list = ptrarr(2, /allocate_heap) & *list[0] = 1 & print, *list[0], n_elements(*list[1]), ptr_valid(ptrarr(2))
deep = ptr_new({v:[1,2]}) & (*deep).v[1] = 5 & print, (*deep).v
source = [1,2] & p = ptr_new(source) & source[0] = 0 & print, *p
defsysv, '!mine', {level:1} & print, execute('!mine.level = 3.5 & print, !mine.level')
end
