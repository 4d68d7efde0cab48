*> flags: -free -debug
*> env: COB_STACKTRACE=false
*> status: 1
program-id. listing-maker.
environment division.
input-output section.
file-control.
    select listing assign to "listing" organization line sequential.
data division.
file section.
fd listing report is summary.
working-storage section.
01 width pic 9 value 6.
01 top-line pic 9 value 4.
01 short-input value "12 ".
   05 amount pic 999.
report section.
rd summary page 3 lines width columns first detail top-line.
01 sale type detail line plus 1.
   05 column 1 pic 999 sum amount.
   05 column 5 value "abcdef".
procedure division.
    open output listing
    initiate summary
    display function trim(function exception-status)
    move 2 to top-line
    initiate summary
    generate sale
    terminate summary
    close listing
    call "print-listing"
    terminate summary
    goback.
end program listing-maker.
copy "print-listing.cpy".
