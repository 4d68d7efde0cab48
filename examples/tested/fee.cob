*> The fee for a transfer.
identification division.
program-id. fee.
data division.
working-storage section.
01 basis-points binary-long.
linkage section.
01 amount pic 9(7)v99.
01 charge pic 9(5)v99.
procedure division using amount charge.
work-out.
    call "rate" returning basis-points
    compute charge rounded = amount * basis-points / 10000
    perform keep-in-bands
    goback.
copy bands.
