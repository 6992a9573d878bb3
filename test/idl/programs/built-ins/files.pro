; Text files, in the current folder.
openw, unit, 'table.txt', /get_lun
printf, unit, '# name flux'
for i = 1, 3 do printf, unit, 'src', i, i*1.5, format='(A,I0,F8.2)'
free_lun, unit
openw, 1, 'table.txt', /append & printf, 1, 1, 2.5 & printf, 1, findgen(8) & close, 1
print, file_test('table.txt'), file_test('absent'), file_test('.',/directory), file_test('table.txt',/directory), long(file_lines('table.txt'))
openr, unit, 'table.txt', /get_lun
line = ''
while not eof(unit) do begin
  readf, unit, line
  print, '['+line+']'
endwhile
free_lun, unit
openr, 2, 'table.txt'
header = strarr(3) & readf, 2, header & print, header[2]
name = '' & flux = 0d & readf, 2, name, flux, format='(A4,F8.2)' & print, name, flux
readf, 2, a, b & help, a, b
values = fltarr(4,2) & readf, 2, values & print, values, eof(2)
close, /all
openr, unit, 'absent', /get_lun, error=failed & print, failed ne 0
file_mkdir, 'out/deep' & file_copy, 'table.txt', 'out/a.txt' & file_copy, 'table.txt', 'out/deep/b.txt'
print, file_search('out/*.txt', count=n), n, file_search('out', '*.txt'), '['+file_search('*.none', count=n)+']', n
file_delete, 'table.txt' & file_delete, 'absent', /allow_nonexistent & file_delete, 'out', /recursive
print, file_test(['table.txt','out'])
spawn, 'echo one; echo two; exit 3', lines, exit_status=status & print, lines, n_elements(lines), status
setenv, 'GBT_EXAMPLE=seven' & print, getenv('GBT_EXAMPLE'), '['+getenv('GBT_NOT_SET')+']'
printf, -1, 'to the screen'
end
