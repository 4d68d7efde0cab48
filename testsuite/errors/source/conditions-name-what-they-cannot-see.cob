*> flags: -free
>>leap-second on
program-id. blind.
data division.
working-storage section.
01 amount pic 9(5).
78 amount-size value length of amount.
$if amount-size > 4
$end
$if animate set
$end
>>define half as 1 / 0
