*> flags: -free
$set dpc-in-data"json" nobound constant rows (24)
>>define constant places as rows * (78 + 2)
>>define constant letters as x"4142"
>>define is-wide as b"1"
program-id. expressions.
procedure division.
    display places " " letters
>>if is-wide and not (rows < 10 or (rows + 1) * 2 <> 50)
    display "parentheses"
>>end-if
>>if 100000000000000000001 > 100000000000000000000 and -1.50 = -1.5 and -2 < -1
    display "exact"
>>end-if
$if dpc-in-data"JSON" set and nobound set and bound not set and sourceformat(free) set
    display "settings"
$end
    goback.
