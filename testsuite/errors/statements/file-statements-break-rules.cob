*> flags: -free -fno-diagnostics-show-caret
program-id. files.
environment division.
input-output section.
file-control.
    select plain assign to "plain" file status is status-number.
    select spread assign to "spread" organization relative access dynamic relative key slot.
    select work assign to "work".
data division.
file section.
fd plain.
01 plain-record pic x.
fd spread.
01 spread-record pic x.
sd work.
01 work-record pic x.
working-storage section.
01 status-number pic 99 comp-3.
01 slot pic 9.
procedure division.
    open input plain output plain
    return work
    start spread key = slot with size 1
    write plain-record after advancing -1
    call "other" using by content plain
    goback.
